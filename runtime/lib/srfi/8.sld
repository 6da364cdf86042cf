;;; SRFI 8: binding multiple values.
(define-library (srfi 8)
  (export receive)
  (import (hoist builtin))
  (begin
    (define-syntax receive
      (syntax-rules ()
        ((_ formals producer first rest ...)
         (call-with-values (lambda () producer) (lambda formals first rest ...)))))))
