(define-library (counter 1)
  (export count step! reset!)
  (import (scheme base))
  (begin
    (define count 0)
    (define (step!) (set! count (+ count 1)))
    (define-syntax reset!
      (syntax-rules ()
        ((_) (set! count 0))))
    (step!)))
