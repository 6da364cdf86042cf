;;; The numeric names that the Valued Fascicle adds.
(define-library (hoist private number valued)
  (export conjugate strictly-integer? strictly-real?)
  (import (hoist builtin) (hoist private check) (hoist private number))
  (begin
    (define (conjugate z)
      (check (number? z) "conjugate: expected a number" z)
      (if (%compnum? z)
          (%make-rectangular (%slot-ref z 0) (- (%slot-ref z 1)))
          z))))
