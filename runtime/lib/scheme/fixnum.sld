;;; The name of SRFI 143 in R7RS-large.
(define-library (scheme fixnum)
  (include-library-declarations "../srfi/143/exports.scm")
  (import (srfi 143)))
