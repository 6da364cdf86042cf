;; flags: --emit optimized
;;; A global that is computed from constants is one.
(define width (* 8 10))
(define (fits? column) (< column width))
(raise fits?)
