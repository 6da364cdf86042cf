;;; The name of SRFI 125 in R7RS-large.
(define-library (scheme hash-table)
  (include-library-declarations "../srfi/125/exports.scm")
  (import (srfi 125)))
