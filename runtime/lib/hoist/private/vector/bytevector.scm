;;; Bytevectors.

(define make-bytevector
  (case-lambda
    ((length) (%make-bytevector length 0))
    ((length fill) (%make-bytevector length fill))))

(define (bytevector . bytes)
  (%bytevector bytes))

(define-ranged (bytevector-copy bytevector) %bytevector-copy (bytevector-end bytevector))
(define-ranged (bytevector-copy! to at from) %bytevector-copy! (bytevector-end from))

(define (bytevector-append . bytevectors)
  (%bytevector-append bytevectors))

(define-comparison (bytevector=? a b) bytevector? "bytevector=?: expected a bytevector"
  (%equal? a b))
