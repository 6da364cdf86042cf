;; flags: -O0 --emit optimized
;;; Constants fold, and a call of a case-lambda goes straight to its clause.
(define area
  (case-lambda
    ((side) (area side side))
    ((width height) (* width height))))
(write (if (< 1 2) (area (+ 3 4)) 'never))
