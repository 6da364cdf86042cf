;;; Reading, changing and walking a table.

(define (absent who key)
  (fail who "the key is not in the hash table" key))

(define hash-table-ref
  (case-lambda
    ((table key) (hash-table-ref table key (lambda () (absent 'hash-table-ref key))))
    ((table key failure) (hash-table-ref table key failure values))
    ((table key failure success)
     (check-table 'hash-table-ref table)
     (let ((entry (table-find table key)))
       (if entry (success (table-value table entry)) (failure))))))

(define (hash-table-ref/default table key default)
  (check-table 'hash-table-ref/default table)
  (let ((entry (table-find table key)))
    (if entry (table-value table entry) default)))

(define (hash-table-exists? table key)
  (check-table 'hash-table-exists? table)
  (and (table-find table key) #t))

(define hash-table-set!
  (case-lambda
    ((table key value)
     (check-table 'hash-table-set! table)
     (table-set! table key value))
    ((table . keys-and-values)
     (check-table 'hash-table-set! table)
     (do ((rest keys-and-values (cddr rest)))
         ((null? rest))
       (when (null? (cdr rest))
         (fail 'hash-table-set! "expected a value after the key" (car rest)))
       (table-set! table (car rest) (cadr rest))))))

(define hash-table-delete!
  (case-lambda
    ((table key)
     (check-table 'hash-table-delete! table)
     (table-delete! table key))
    ((table . keys)
     (check-table 'hash-table-delete! table)
     (do ((keys keys (cdr keys))
          (count 0 (+ count (table-delete! table (car keys)))))
         ((null? keys) count)))))

(define-optional (hash-table-update! table key update)
  ((failure (lambda () (absent 'hash-table-update! key))) (success values))
  (check-table 'hash-table-update! table)
  (table-update! table key
                 (lambda (value) (update (success value)))
                 (lambda () (update (failure)))))

(define (hash-table-update!/default table key update default)
  (check-table 'hash-table-update!/default table)
  (table-update! table key update (lambda () (update default))))

(define (hash-table-keys table)
  (check-table 'hash-table-keys table)
  (table-fold-right table (lambda (key value keys) (cons key keys)) '()))

(define (hash-table-values table)
  (check-table 'hash-table-values table)
  (table-fold-right table (lambda (key value rest) (cons value rest)) '()))

(define (hash-table->alist table)
  (check-table 'hash-table->alist table)
  (table-fold-right table (lambda (key value alist) (cons (cons key value) alist)) '()))

(define (hash-table-walk table proc)
  (check-table 'hash-table-walk table)
  (table-for-each table proc))

;; SRFI 69 puts the table first, and SRFI 125 last.
(define (hash-table-fold first second third)
  (cond ((hash-table? first) (table-fold first second third))
        ((hash-table? third) (table-fold third first second))
        (else (check-table 'hash-table-fold (if (procedure? first) third first)))))

(define (hash-table-merge! table other)
  (check-table 'hash-table-merge! table)
  (check-table 'hash-table-merge! other)
  (table-for-each other (lambda (key value) (table-set! table key value)))
  table)
