;;; SRFI 132: sorting, merging and selection. Every sort is stable.
(define-library (srfi 132)
  (include-library-declarations "132/exports.scm")
  (import (scheme base) (hoist private srfi arguments) (hoist private srfi sort))
  (include "132/sort.scm" "132/select.scm"))
