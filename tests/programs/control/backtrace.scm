;;; An uncaught error is traced through the heap, a guard that passes it on, and a cycle of calls.
;; status: 70
(import (scheme base) (scheme write))

(define (fail value)
  (error "no good:" value "text"))

(define (ping n)
  (if (= n 0)
      (list (fail (vector n)))
      (list (pong n))))

(define (pong n)
  (list (ping (- n 1))))

(define (protect n)
  (list (guard (object ((string? object) object))
          (list (call/cc (lambda (k) (list k (ping n))))))))

(display "before")
(write (protect 1000))
