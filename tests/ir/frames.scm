;; flags: -O1 --emit closure --disable-pass inline
;;; A tail call of `reverse` keeps its caller's frame for the backtrace. One of `next` does not.
(define (finish items next)
  (if next (next items) (reverse items)))
(raise (list finish reverse))
