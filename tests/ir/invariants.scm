;; flags: --emit closure
;;; Only the first turn of the loop checks the table and loads its length.
(define (all-marked? table indexes)
  (or (null? indexes)
      (and (vector-ref table (car indexes))
           (all-marked? table (cdr indexes)))))
(raise all-marked?)
