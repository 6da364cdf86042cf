;;; The name of SRFI 111 in R7RS-large.
(define-library (scheme box)
  (include-library-declarations "../srfi/111/exports.scm")
  (import (srfi 111)))
