(import (scheme base) (scheme write))
(define-syntax double
  (syntax-rules ()
    ((_ x ...) (double x ... x ...))))
(double 1)
