;; flags: -O1 --emit closure
;;; Floats stay raw through a recursive call and its result.
(define (halvings x)
  (if (< x 1.0) 0.0 (+ 1.0 (halvings (/ x 2.0)))))
(raise (halvings 1e9))
