;;; Dot products of f64vectors that fit the cache. dot-product.c is the same in C.

(import (scheme base) (scheme read) (scheme write) (srfi 4))

(include "common/ramp.scm")
(include "common/report.scm")

(define (dot-product a b)
  (do ((i 0 (+ i 1))
       (sum 0.0 (+ sum (* (f64vector-ref a i) (f64vector-ref b i)))))
      ((= i (f64vector-length a)) sum)))

(let* ((size (read))
       (rounds (read))
       (a (make-ramp size 7))
       (b (make-ramp size 11)))
  (do ((i 0 (+ i 1))
       (total 0.0 (+ total (dot-product a b))))
      ((= i rounds) (report "total" (exact (truncate total))))
    (f64vector-set! a (remainder i size) 0.5)))
