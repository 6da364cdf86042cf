;; flags: -O0 --emit closure
;;; Generic arithmetic that is left becomes a call.
(define (mean a b) (/ (+ a b) 2))
(raise mean)
