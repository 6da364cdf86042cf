;;; Closures and assignment: memoised lazy streams of primes and of Hamming's numbers.

(import (scheme base) (scheme read) (scheme write))

(include "common/report.scm")

(define (memoise thunk)
  (let ((value #f))
    (lambda ()
      (when thunk
        (set! value (thunk))
        (set! thunk #f))
      value)))

(define-syntax stream-cons
  (syntax-rules ()
    ((_ first rest) (cons first (memoise (lambda () rest))))))

(define (head stream) (car stream))
(define (tail stream) ((cdr stream)))

(define (integers-from n)
  (stream-cons n (integers-from (+ n 1))))

(define (stream-map f stream)
  (stream-cons (f (head stream)) (stream-map f (tail stream))))

(define (stream-filter keep? stream)
  (if (keep? (head stream))
      (stream-cons (head stream) (stream-filter keep? (tail stream)))
      (stream-filter keep? (tail stream))))

(define (merge-streams a b)
  (cond ((< (head a) (head b)) (stream-cons (head a) (merge-streams (tail a) b)))
        ((> (head a) (head b)) (stream-cons (head b) (merge-streams a (tail b))))
        (else (stream-cons (head a) (merge-streams (tail a) (tail b))))))

(define (stream-ref stream index)
  (if (= index 0)
      (head stream)
      (stream-ref (tail stream) (- index 1))))

(define (sieve candidates)
  (let ((prime (head candidates)))
    (stream-cons prime
                 (sieve (stream-filter (lambda (n) (not (zero? (remainder n prime))))
                                       (tail candidates))))))

(define (hamming-numbers)
  (define (scaled factor)
    (stream-map (lambda (n) (* n factor)) numbers))
  (define numbers
    (stream-cons 1 (merge-streams (scaled 2) (merge-streams (scaled 3) (scaled 5)))))
  numbers)

(do ((rounds (read) (- rounds 1))
     (primes 0 (mix primes (stream-ref (sieve (integers-from 2)) (+ 300 rounds))))
     (smooth 0 (mix smooth (stream-ref (hamming-numbers) (+ 10000 rounds)))))
    ((= rounds 0)
     (report "primes" primes)
     (report "Hamming's numbers" smooth)))
