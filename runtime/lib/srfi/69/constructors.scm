;;; Making a table from a comparator, or from an equivalence and perhaps a hash function.

(define (usual-hash same?)
  (cond ((eq? same? eq?) hash-by-identity)
        ((eq? same? string=?) string-hash)
        ((eq? same? string-ci=?) string-ci-hash)
        ((eq? same? char-ci=?) (lambda (c) (hash (char-foldcase c))))
        ((eq? same? =) number-hash)
        (else hash)))

;; Further arguments are hints that these tables have no use for.
(define make-hash-table
  (case-lambda
    (() (make-table equal? hash))
    ((same?)
     (cond ((procedure? same?) (make-table same? (usual-hash same?)))
           ((not (comparator? same?))
            (fail 'make-hash-table "expected a comparator or an equivalence predicate" same?))
           ((comparator-hashable? same?)
            (make-table (comparator-equality-predicate same?) (comparator-table-hash same?)))
           (else (make-hash-table (comparator-equality-predicate same?)))))
    ((same? hash-function . hints)
     (if (and (procedure? same?) (procedure? hash-function))
         (make-table same? hash-function)
         (make-hash-table same?)))))

(define (alist->hash-table alist . arguments)
  (expect 'alist->hash-table list? "a list" alist)
  (let ((table (apply make-hash-table arguments)))
    (do ((alist alist (cdr alist)))
        ((null? alist) table)
      (let ((association (car alist)))
        (expect 'alist->hash-table pair? "a pair" association)
        (table-intern! table (car association) (cdr association))))))

(define-optional (hash-table-copy table) ((mutable? #t))
  (check-table 'hash-table-copy table)
  (table-copy table))
