;; flags: --emit optimized
;;; An assigned variable that no closure shares needs no box.
(define (last-of items)
  (let ((last #f))
    (do ((items items (cdr items)))
        ((null? items) last)
      (set! last (car items)))))
(raise last-of)
