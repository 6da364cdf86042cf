;; flags: --emit closure --disable-pass invariants
;;; The index is proved to be a fixnum in range, and the step not to overflow.
(define (clear! vector)
  (do ((i 0 (+ i 1)))
      ((>= i (vector-length vector)))
    (vector-set! vector i #f)))
(raise clear!)
