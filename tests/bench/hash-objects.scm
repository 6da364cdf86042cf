;;; A hash table keyed by the identity of objects, which the collector moves.

(import (scheme base) (scheme read) (scheme write) (srfi 69))

(include "common/random.scm")
(include "common/report.scm")
(include "common/tables.scm")

(exercise-table (make-hash-table eq?) (tabulate (* 2 (read)) list))
