;;; The comparator type of SRFI 128, apart from its procedures, so that hash tables can take one.
(define-library (hoist private srfi comparator)
  (export new-comparator comparator? comparator-type-test-predicate comparator-equality-predicate
          comparator-ordering-predicate comparator-hash-function comparator-ordered?
          comparator-hashable? comparator-table-hash)
  (import (scheme base))
  (begin
    (define-record-type comparator
      (new-comparator type-test equality ordering hash ordered? hashable? table-hash)
      comparator?
      (type-test comparator-type-test-predicate)
      (equality comparator-equality-predicate)
      (ordering comparator-ordering-predicate)
      (hash comparator-hash-function)
      (ordered? comparator-ordered?)
      (hashable? comparator-hashable?)
      ;; What a hash table uses in place of `hash`: the same, or one that the table knows.
      (table-hash comparator-table-hash))))
