;;; The name of SRFI 132 in R7RS-large.
(define-library (scheme sort)
  (include-library-declarations "../srfi/132/exports.scm")
  (import (srfi 132)))
