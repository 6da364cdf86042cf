;;; The name of SRFI 158 in R7RS-large.
(define-library (scheme generator)
  (include-library-declarations "../srfi/158/exports.scm")
  (import (srfi 158)))
