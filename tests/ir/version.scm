;; flags: --emit closure
;;; The loop runs on fixnums. Its generic copy is cold, and comes back at each turn.
(define (drop items count)
  (if (= count 0) items (drop (cdr items) (- count 1))))
(raise drop)
