;; skip: stress
;;; A million elements, in linear time and with no limit on depth.
(import (scheme base) (srfi 1) (srfi 13) (srfi 41) (srfi 69) (srfi 132) (srfi 158) (check))

(define size 1000000)
(define numbers (iota size))
(define half (quotient size 2))

(check (fold-right + 0 numbers) (reduce + 0 numbers))
(check (reduce-right max 0 numbers) (- size 1))
(check (map length (list (filter odd? numbers) (take numbers half) (drop-right numbers half)
                         (take-while (lambda (n) (< n half)) numbers)))
       (make-list 4 half))
(check (map length (list (append-map list numbers) (zip numbers numbers) (delete -1 numbers)
                         (unfold null? car cdr numbers) (filter-map values numbers)
                         (delete-duplicates numbers) (lset-union eqv? numbers (reverse numbers))))
       (make-list 7 size))
(check (lset-difference eqv? numbers (cdr numbers)) '(0))

(define shuffled (map (lambda (n) (modulo (* n 7919) size)) numbers))
(check (equal? (list-sort < shuffled) numbers) #t)
(check (length (list-merge < numbers numbers)) (* 2 size))
(check (vector-select! < (list->vector shuffled) half) half)
(check (vector-find-median < (make-vector size 7) #f) 7)

(check (string-length (string-join (make-list size "ab") "")) (* 2 size))
(check (string-contains (make-string size #\a) (string-pad "b" half #\a)) #f)
(check (stream-car (stream-filter (lambda (n) (= n size)) (stream-from 0))) size)
(check (generator-count odd? (make-for-each-generator for-each numbers)) half)

;; Keys that are moved by many collections, of both kinds, while the table grows.
(let ((table (make-hash-table eq?)))
  (define keys
    (map (lambda (n)
           (let ((key (list n)))
             (hash-table-set! table key n)
             key))
         numbers))
  (define (right? key) (eqv? (hash-table-ref/default table key #f) (car key)))
  (check (count right? keys) size)
  (check (length (concatenate (make-list 8 numbers))) (* 8 size))
  (check (count right? keys) size)
  (for-each (lambda (key) (hash-table-delete! table key)) keys)
  (check (hash-table-size table) 0))

;; Keys with a stride, and one key that comes and goes in a full table.
(let ((table (make-hash-table eqv?)))
  (for-each (lambda (n) (hash-table-set! table (* n 4294967296) n)) numbers)
  (for-each (lambda (n) (hash-table-set! table 'guest n) (hash-table-delete! table 'guest)) numbers)
  (check (hash-table-size table) size))

(check-report)
