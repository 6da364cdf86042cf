;;; The name of SRFI 133 in R7RS-large.
(define-library (scheme vector)
  (include-library-declarations "../srfi/133/exports.scm")
  (import (srfi 133)))
