;;; The numeric names that only RRRS has.
(define-library (hoist private number rrrs)
  (export (rename successor |1+|) (rename predecessor |-1+|)
          (rename = =?) (rename < <?) (rename > >?) (rename <= <=?) (rename >= >=?))
  (import (hoist builtin))
  (begin
    (define (successor z) (+ z 1))
    (define (predecessor z) (- z 1))))
