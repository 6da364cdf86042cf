;;; SRFI 23: error reports, as R7RS has them.
(define-library (srfi 23)
  (export error)
  (import (scheme base)))
