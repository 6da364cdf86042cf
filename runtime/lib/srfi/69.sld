;;; SRFI 69: basic hash tables. The procedures also take the further arguments of SRFI 125.
(define-library (srfi 69)
  (export make-hash-table hash-table? alist->hash-table
          hash-table-equivalence-function hash-table-hash-function
          hash-table-ref hash-table-ref/default hash-table-set! hash-table-delete!
          hash-table-exists? hash-table-update! hash-table-update!/default
          hash-table-size hash-table-keys hash-table-values hash-table-walk hash-table-fold
          hash-table->alist hash-table-copy hash-table-merge!
          hash string-hash string-ci-hash hash-by-identity)
  (import (scheme base)
          (scheme case-lambda)
          (only (scheme char) char-ci=? char-foldcase string-ci=?)
          (hoist private srfi arguments)
          (hoist private srfi comparator)
          (hoist private srfi hash)
          (hoist private srfi table))
  (include "69/constructors.scm" "69/operations.scm"))
