;; flags: --emit optimized
;;; A record is checked once, and a field is loaded again only after it may have changed.
(define-record-type point (make-point x y) point? (x point-x set-point-x!) (y point-y))
(define (shuffle! p q)
  (set-point-x! q (cons (point-x p) (point-y p)))
  (cons (point-x p) (point-y p)))
(raise shuffle!)
