;; flags: --emit optimized
;;; for-each and its lambda become one loop.
(define (clear-all! pairs)
  (for-each (lambda (pair) (set-car! pair #f)) pairs))
(raise clear-all!)
