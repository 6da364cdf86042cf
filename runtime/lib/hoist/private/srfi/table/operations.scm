;;; What can be done with a table. Callers have checked that `table` is one.

(define (check-table who table)
  (expect who hash-table? "a hash table" table))

;; SRFI 69 does not say whether a hash function is passed a bound, and programs assume either.
(define (needs-bound? hash)
  (and (%accepts? hash 2)
       (or (not (%accepts? hash 1))
           (and (%accepts? hash 3) 'perhaps))))

(define (empty-table discipline same? hash make-weak)
  (new-table discipline same? hash (and (eq? discipline 'custom) (needs-bound? hash)) #f make-weak
             (- (* 2 least-capacity) 1)
             (make-words (* 2 least-capacity)) (make-words least-capacity)
             (make-entries make-weak least-capacity) (initial-room least-capacity) 0 0 0
             (%collections) (%full-collections) (%full-collections)))

;; What `make-table` takes to make a table that is weak by this rule.
(define (weak-entries rule)
  (lambda (capacity) (%make-weak-vector capacity rule)))

(define (discipline-of same?)
  (cond ((eq? same? eq?) 'eq)
        ((eq? same? eqv?) 'eqv)
        ((eq? same? equal?) 'equal)
        ((eq? same? string=?) 'string)
        (else 'custom)))

(define (built-in-equivalence? same?)
  (not (eq? (discipline-of same?) 'custom)))

;; The table hashes for itself under a built-in equivalence. The exception is `equal?` with a
;; function of the user's, who may know better where large keys differ.
(define (make-table same? hash-function make-weak)
  (empty-table (if (and (eq? same? equal?) (not (eq? hash-function hash)))
                   'custom
                   (discipline-of same?))
               same?
               hash-function
               make-weak))

(define (table-empty-copy table)
  (empty-table (table-discipline table)
               (hash-table-equivalence-function table)
               (hash-table-hash-function table)
               (table-make-weak table)))

(define (table-copy table)
  (let ((copy (new-table (table-discipline table)
                         (hash-table-equivalence-function table) (hash-table-hash-function table)
                         (table-passes-bound? table) (table-thorough? table) (table-make-weak table)
                         (table-mask table) (table-index table) (table-codes table)
                         (table-entries table) (table-room table) (table-used table)
                         (table-size table) (table-settled table) (table-collections table)
                         (table-full-collections table) (table-purged table))))
    (cond ((or (sparse? table) (table-make-weak table))
           (rebuild! copy (capacity-for (table-size table))))
          (else (set-table-index! copy (bytevector-copy (table-index table)))
                (set-table-codes! copy (bytevector-copy (table-codes table)))
                (set-table-entries! copy (vector-copy (table-entries table)))))
    copy))

(define (table-clear! table)
  (set-table-used! table 0)
  (set-table-size! table 0)
  (set-table-settled! table 0)
  (rebuild! table least-capacity))

;; The entry of `key`, or #f. It is good for `table-value` until the table changes.
(define (table-find table key)
  (or (find-at-once table key)
      (let ((outcome (find-entry table key)))
        (and (found? outcome) outcome))))

(define (table-value table entry)
  (entry-value (table-entries table) entry))

(define (table-set! table key value)
  (let ((outcome (find-entry table key)))
    (if (found? outcome)
        (set-entry-value! (table-entries table) outcome value)
        (add-entry! table key value (missing-code outcome)))))

;; Adds an entry unless there is one for `key`, and tells whether it did.
(define (table-intern! table key value)
  (let ((outcome (find-entry table key)))
    (cond ((found? outcome) #f)
          (else (add-entry! table key value (missing-code outcome))
                #t))))

;; Stores (present value) or (absent). Either may change the table, so the entry is confirmed.
(define (table-update! table key present absent)
  (let ((entry (table-find table key)))
    (if entry
        (let* ((stored-key (entry-key (table-entries table) entry))
               (value (present (table-value table entry))))
          (if (holds? table entry stored-key)
              (set-entry-value! (table-entries table) entry value)
              (table-set! table key value)))
        (table-set! table key (absent)))))

;; Gives the number of entries that went.
(define (table-delete! table key)
  (let ((entry (table-find table key)))
    (cond (entry (remove-entry! table entry) 1)
          (else 0))))

(define (table-pop! table if-empty)
  (if (zero? (table-used table))
      (if-empty)
      (let* ((entry (- (table-used table) 1))
             (key (entry-key (table-entries table) entry))
             (value (table-value table entry)))
        (remove-entry! table entry)
        (if (broken? key) (table-pop! table if-empty) (values key value)))))

(define (gone? entries entry) (broken? (entry-key entries entry)))

(define (visit-entry entries entry kons result)
  (kons (entry-key entries entry) (entry-value entries entry) result))

;; The walk keeps to the arrays that it started with, whatever `kons` does to the table.
(define (table-fold table kons knil)
  (purge! table)
  (let ((codes (table-codes table))
        (entries (table-entries table))
        (past (table-used table)))
    (let next ((entry 0) (result knil))
      (cond ((%fx<= past entry) result)
            ((not (gone? entries entry))
             (next (%fx+ entry 1) (visit-entry entries entry kons result)))
            ((live? codes entry) (next (%fx+ entry 1) result))
            (else (next (end-of-gap codes entries entry past) result))))))

;; `kons` must not change the table. Gaps have no links backwards, so a copy leaves them out.
(define (table-fold-right table kons knil)
  (purge! table)
  (let* ((table (if (sparse? table) (table-copy table) table))
         (entries (table-entries table)))
    (let next ((entry (- (table-used table) 1)) (result knil))
      (cond ((eq? entry -1) result)
            ((gone? entries entry) (next (%fx- entry 1) result))
            (else (next (%fx- entry 1) (visit-entry entries entry kons result)))))))

(define (table-for-each table proc)
  (table-fold table (lambda (key value nothing) (proc key value) nothing) (if #f #f)))
