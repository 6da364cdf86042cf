;; flags: -O0 --emit optimized
;;; An unused pair, parameter and global go. The check of an unused result stays.
(define log '())
(define (first items unused)
  (set! log (cons items items))
  (cdr items)
  (car items))
(write (first (read) (vector 1 2)))
