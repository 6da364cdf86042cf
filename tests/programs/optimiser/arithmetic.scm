;;; Inline arithmetic agrees with the runtime, at the edges of each fast path.
(import (scheme base) (srfi 151) (check))

(define greatest (- (expt 2 60) 1))
(define least (- (expt 2 60)))
(define samples
  (list 0 1 -1 2 -2 6 7 -7 8 -8 999 -1000 268435455 268435456 -268435457
        greatest (- greatest 1) least (+ least 1) (+ greatest 1) (- least 1)))

;; Scaling by a bignum keeps the reference off the fixnum paths.
(define scale (expt 2 64))
(define (reference-quotient a b) (quotient (* a scale) (* b scale)))
(define (reference-remainder a b) (/ (remainder (* a scale) (* b scale)) scale))
(define (reference-modulo a b) (/ (modulo (* a scale) (* b scale)) scale))

(define-syntax check-divisors
  (syntax-rules ()
    ((_ divisor ...)
     (begin
       (check (map (lambda (n) (list (quotient n divisor) (remainder n divisor) (modulo n divisor)))
                   samples)
              (map (lambda (n)
                     (list (reference-quotient n divisor)
                           (reference-remainder n divisor)
                           (reference-modulo n divisor)))
                   samples))
       ...))))

(check-divisors 1 -1 2 3 -3 4 5 7 10 1024 1000003 4294967297 576460752303423488 1152921504606846975)

(define-syntax check-shifts
  (syntax-rules ()
    ((_ count ...)
     (begin
       (check (map (lambda (n) (arithmetic-shift n count)) samples)
              (map (lambda (n) (floor (* n (expt 2 count)))) samples))
       ...))))

(check-shifts 0 1 -1 59 60 61 64 -60 -64 -200)

;; Coordinates that are not small, or not integers, still give the right element or an error.
(define (cell grid row width column)
  (vector-ref grid (+ (* row width) column)))
(define (cells . rows)
  (map (lambda (row) (apply cell #(a b c d) row)) rows))
(check (cells '(1 2 1) '(1000000000 1000000000 -999999999999999998) '(1/2 4 0) '(-1 -1 -1))
       '(d c c a))
(check-error (cells '(1.0 2 1)))
(check-error (cells (list greatest greatest 0)))

;; A loop leaves its fixnum version when a value changes type, and comes back.
(define (sum numbers)
  (do ((rest numbers (cdr rest))
       (total 0 (+ total (car rest))))
      ((null? rest) total)))
(check (map sum (list (list greatest 1 -2) '(1 1/2 1/2 3) '(1 2.5 1e300 -1e300) '(1 +i -i)))
       (list (- greatest 1) 5 0.0 1))

;; A fixnum is compared with a float exactly.
(define (below? n) (< n 9007199254740992.0 (+ n 2)))
(check (map below? '(9007199254740991 9007199254740992 9007199254740990)) '(#t #f #f))
(define (ratio n) (/ 1.5 n))
(check (map ratio '(3 0.0)) '(0.5 +inf.0))
(check-error (map ratio '(3 0)))

(check-report)
