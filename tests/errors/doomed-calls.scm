;;; Each call in `doomed` must fail. Those in `spared` are never reached with such operands.
(import (scheme base))

(define (twice x) (* 2 x))

(define (doomed)
  (car 5)
  (twice 1 2)
  (vector-ref (list 1) 0)
  (string-copy)
  ("twice" 3))

(define-syntax first-or-zero
  (syntax-rules ()
    ((_ x) (if (pair? x) (car x) 0))))

(define (spared)
  (first-or-zero 5)
  (and #f (car '()))
  (or 1 (car '())))
