;;; Argument checks for the built-in libraries.
(define-library (hoist private check)
  (export check)
  (import (hoist builtin))
  (begin
    ;; (check (char? c) "char-upcase: expected a character" c)
    (define-syntax check
      (syntax-rules ()
        ((_ test message irritant ...)
         (unless test (%fail message irritant ...)))))))
