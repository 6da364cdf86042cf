(import (scheme base) (scheme write))
(define-syntax swap!
  (syntax-rules ()
    ((_ a b) (let ((saved a)) (set! a b) (set! b saved)))))
(define-syntax rotate!
  (syntax-rules ()
    ((_ a b c) (begin (swap! a b) (swap! b c a)))))

(let ((x 1) (y 2) (z 3))
  (swap! x)
  (rotate! x y z)
  (parameterize (x) y))
