(define-library (broken exports)
  (export helpr)
  (import (scheme base))
  (begin (define (helper) (display 1))))
