;;; How a benchmark states its answer.

(define (report label value)
  (display label)
  (display ": ")
  (write value)
  (newline))

;; Folds an exact integer into a checksum that depends on the order of its parts.
(define (mix checksum n)
  (modulo (+ (* checksum 31) n) 1000000007))

;; Implementations print floats differently, so answers are exact.
(define (millionths x)
  (exact (round (* x 1e6))))
