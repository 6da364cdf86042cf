;;; Small bignums: the Miller-Rabin test finds the first primes above some powers of two.

(import (scheme base) (scheme read) (scheme write))

(include "common/report.scm")

(define witnesses '(2 3 5 7 11 13 17 19 23 29 31 37))

(define (power-modulo base exponent modulus)
  (let loop ((base base) (exponent exponent) (result 1))
    (if (zero? exponent)
        result
        (loop (modulo (* base base) modulus)
              (quotient exponent 2)
              (if (odd? exponent) (modulo (* result base) modulus) result)))))

(define (split-twos n)
  (do ((n n (quotient n 2))
       (twos 0 (+ twos 1)))
      ((odd? n) (values n twos))))

(define (proves-composite? witness n)
  (let*-values (((odd-part twos) (split-twos (- n 1)))
                ((start) (power-modulo witness odd-part n)))
    (and (not (= start 1))
         (let loop ((x start) (twos twos))
           (cond ((= twos 0) #t)
                 ((= x (- n 1)) #f)
                 (else (loop (modulo (* x x) n) (- twos 1))))))))

(define (any? true? items)
  (and (pair? items)
       (or (true? (car items)) (any? true? (cdr items)))))

(define (next-prime n)
  (if (or (any? (lambda (witness) (zero? (remainder n witness))) witnesses)
          (any? (lambda (witness) (proves-composite? witness n)) witnesses))
      (next-prime (+ n 1))
      n))

(let ((count (read)))
  (for-each (lambda (bits)
              (do ((i 0 (+ i 1))
                   (prime (expt 2 bits) (next-prime (+ prime 1))))
                  ((= i count) (report bits (- prime (expt 2 bits))))))
            '(48 64 96 128 256)))
