;;; SRFI 69's names for Chez's own hash tables.

(library (srfi s69)
  (export (rename (make-table make-hash-table)
                  (hashtable-ref hash-table-ref/default)
                  (hashtable-set! hash-table-set!)
                  (hashtable-update! hash-table-update!/default)
                  (hashtable-delete! hash-table-delete!)
                  (hashtable-contains? hash-table-exists?)
                  (hashtable-size hash-table-size)))
  (import (chezscheme))

  (define (make-table same?)
    (cond ((eq? same? eq?) (make-eq-hashtable))
          ((eq? same? eqv?) (make-eqv-hashtable))
          ((eq? same? string=?) (make-hashtable string-hash string=?))
          (else (make-hashtable equal-hash same?)))))
