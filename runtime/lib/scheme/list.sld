;;; The name of SRFI 1 in R7RS-large.
(define-library (scheme list)
  (include-library-declarations "../srfi/1/exports.scm")
  (import (srfi 1)))
