;;; SRFI 11: forms that bind multiple values, as R7RS has them.
(define-library (srfi 11)
  (export let-values let*-values)
  (import (scheme base)))
