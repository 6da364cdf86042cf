;; flags: --emit optimized
;;; An early exit captures no continuation.
(define (first-symbol items)
  (call/cc
   (lambda (return)
     (do ((items items (cdr items)))
         ((null? items) #f)
       (if (symbol? (car items)) (return (car items)))))))
(raise first-symbol)
