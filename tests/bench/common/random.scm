;;; Lehmer's generator, so that every implementation sees the same data.

(define random-state 1)

(define (random-below limit)
  (set! random-state (remainder (* random-state 48271) 2147483647))
  (remainder random-state limit))

(define (random-element choices)
  (vector-ref choices (random-below (vector-length choices))))

;; Calls make on 0, 1, 2 and so on, in that order, which `map` does not promise.
(define (tabulate size make)
  (let ((result (make-vector size)))
    (do ((i 0 (+ i 1)))
        ((= i size) result)
      (vector-set! result i (make i)))))
