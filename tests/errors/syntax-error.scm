(import (scheme base) (scheme write))
(define-syntax one
  (syntax-rules ()
    ((_ x) x)
    ((_ . others) (syntax-error "expected one operand:" others))))
(display (one 1 2))
