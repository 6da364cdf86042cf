;;; Products of square matrices, stored by rows in f64vectors. matrix-product.c is the same in C.

(import (scheme base) (scheme read) (scheme write) (srfi 4))

(include "common/ramp.scm")
(include "common/report.scm")

(define (multiply! product a b size)
  (do ((i 0 (+ i 1)))
      ((= i size))
    (do ((j 0 (+ j 1)))
        ((= j size))
      (do ((k 0 (+ k 1))
           (sum 0.0 (+ sum (* (f64vector-ref a (+ (* i size) k))
                              (f64vector-ref b (+ (* k size) j))))))
          ((= k size) (f64vector-set! product (+ (* i size) j) sum))))))

(let* ((size (read))
       (rounds (read))
       (cells (* size size))
       (a (make-ramp cells 7))
       (b (make-ramp cells 11))
       (product (make-f64vector cells 0.0)))
  (do ((i 0 (+ i 1))
       (total 0.0 (+ total (f64vector-ref product (remainder i cells)))))
      ((= i rounds) (report "total" (exact (truncate (* total 1e6)))))
    (f64vector-set! a (remainder i cells) 0.5)
    (multiply! product a b size)))
