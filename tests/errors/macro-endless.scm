(import (scheme base) (scheme write))
(define-syntax forever
  (syntax-rules ()
    ((_ x) (forever x))))
(forever 1)
