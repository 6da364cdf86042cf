;;; The name of SRFI 41 in R7RS-large.
(define-library (scheme stream)
  (include-library-declarations "../srfi/41/exports.scm")
  (import (srfi 41)))
