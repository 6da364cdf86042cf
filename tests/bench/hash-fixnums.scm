;;; A hash table keyed by scattered integers.

(import (scheme base) (scheme read) (scheme write) (srfi 69))

(include "common/random.scm")
(include "common/report.scm")
(include "common/tables.scm")

;; The generator does not repeat itself within its period, so the keys are distinct.
(exercise-table (make-hash-table eqv?)
                (tabulate (* 2 (read)) (lambda (i) (random-below 2147483647))))
