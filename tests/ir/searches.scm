;; flags: --emit optimized
;;; A search of a constant list is comparisons, and its result is never made.
(import (scheme base))
(define (kind c)
  (if (memv c '(#\+ #\-)) 'sign 'other))
(raise kind)
