;;; Large bignums and rationals: digits of e by binary splitting, and Bernoulli's numbers.

(import (scheme base) (scheme read) (scheme write))

(include "common/report.scm")

;; Gives p and q, where p/q is the sum of low!/k! for k from low + 1 to high.
(define (split-series low high)
  (if (= (- high low) 1)
      (values 1 high)
      (let ((middle (quotient (+ low high) 2)))
        (let-values (((left-p left-q) (split-series low middle))
                     ((right-p right-q) (split-series middle high)))
          (values (+ (* left-p right-q) right-p) (* left-q right-q))))))

;; From the thousandth term on, each adds more than two digits.
(define (digits-of-e count)
  (let-values (((p q) (split-series 0 (+ 1000 (quotient count 2)))))
    (number->string (quotient (* (+ p q) (expt 10 count)) q))))

;; The triangle of Akiyama and Tanigawa.
(define (bernoulli n)
  (let ((row (make-vector (+ n 1))))
    (do ((m 0 (+ m 1)))
        ((> m n) (vector-ref row 0))
      (vector-set! row m (/ 1 (+ m 1)))
      (do ((j m (- j 1)))
          ((= j 0))
        (vector-set! row (- j 1) (* j (- (vector-ref row (- j 1)) (vector-ref row j))))))))

(let* ((digits (digits-of-e (read)))
       (number (bernoulli (read))))
  (report "first digits" (substring digits 0 20))
  (report "last digits" (substring digits (- (string-length digits) 20) (string-length digits)))
  (report "denominator" (denominator number))
  (report "numerator's checksum" (mix 0 (numerator number))))
