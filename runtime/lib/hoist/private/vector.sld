;;; Vectors and bytevectors.
(define-library (hoist private vector)
  (export list->vector make-vector vector->list vector-append vector-copy vector-copy!
          vector-fill! vector-for-each vector-map
          bytevector bytevector-append bytevector-copy bytevector-copy! bytevector=?
          make-bytevector
          bytevector-end define-ranged for-each-index shortest string-end tabulate vector-end)
  (import (hoist builtin) (hoist private check) (hoist private equal) (hoist private list))
  (include "vector/indexed.scm" "vector/vector.scm" "vector/bytevector.scm"))
