;;; The work that the hash-table benchmarks share: insert, find, miss, update and delete.

;; The keys are distinct. Those at even indices go into the table, and the others are misses.
(define (exercise-table table keys)
  (define (for-keys start stride visit)
    (do ((i start (+ i stride)))
        ((>= i (vector-length keys)))
      (visit (vector-ref keys i) i)))
  (let ((total 0))
    (for-keys 0 2 (lambda (key i) (hash-table-set! table key i)))
    (report "entries" (hash-table-size table))
    (for-keys 0 4 (lambda (key i) (hash-table-update!/default table key (lambda (n) (* n 3)) 0)))
    (for-keys 0 6 (lambda (key i) (hash-table-delete! table key)))
    (for-keys 0 1 (lambda (key i) (set! total (+ total (hash-table-ref/default table key 1)))))
    (report "entries left" (hash-table-size table))
    (report "total" total)))
