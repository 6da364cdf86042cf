;;; The name of SRFI 14 in R7RS-large.
(define-library (scheme charset)
  (include-library-declarations "../srfi/14/exports.scm")
  (import (srfi 14)))
