;; flags: --emit optimized --disable-pass peel
;;; A recursion that passes a procedure along is specialised to it.
(define (fold-right combine seed items)
  (if (null? items)
      seed
      (combine (car items) (fold-right combine seed (cdr items)))))
(define (total items) (fold-right + 0 items))
(raise total)
