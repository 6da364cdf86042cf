(define-library (lib tally)
  (export total add! define-getter)
  (import (scheme base))
  (begin
    (define total 0)
    (define (weight n) (* 10 n))
    (define-syntax add!
      (syntax-rules ()
        ((_ n) (set! total (+ total (weight n))))))
    (define-syntax define-getter
      (syntax-rules ()
        ((_ name) (begin (define hidden 'hidden)
                         (define-syntax name (syntax-rules () ((_) hidden))))))))
  (export get-hidden)
  (begin (define-getter get-hidden)))
