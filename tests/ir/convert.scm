;; flags: --emit cps
;;; Checks become explicit, `or` in a test makes no boolean, and an assigned variable gets a box.
(define (count-up limit pair)
  (if (or (null? pair) (car pair))
      (set! limit (+ limit 1)))
  limit)
(raise count-up)
