;;; The name of SRFI 128 in R7RS-large.
(define-library (scheme comparator)
  (include-library-declarations "../srfi/128/exports.scm")
  (import (srfi 128)))
