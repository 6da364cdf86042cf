;;; The name of SRFI 151 in R7RS-large.
(define-library (scheme bitwise)
  (include-library-declarations "../srfi/151/exports.scm")
  (import (srfi 151)))
