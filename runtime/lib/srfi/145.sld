;;; SRFI 145: assumptions. They are always checked.
(define-library (srfi 145)
  (export assume)
  (import (hoist builtin))
  (begin
    (define-syntax assume
      (syntax-rules ()
        ((_ test message ...)
         (or test (%fail "assume: the assumption is false" 'test message ...)))))))
