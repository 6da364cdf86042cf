(import (scheme base) (scheme write))
(define-syntax deeper
  (syntax-rules ()
    ((_ x) (+ 1 (deeper x)))))
(display (deeper 1))
