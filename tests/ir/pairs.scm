;; flags: --emit closure
;;; A step along a list makes one test, and the result of `not` is never made.
(define (all-atoms? items)
  (or (null? items)
      (and (not (pair? (car items))) (all-atoms? (cdr items)))))
(raise all-atoms?)
