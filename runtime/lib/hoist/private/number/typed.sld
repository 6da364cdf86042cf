;;; Procedures whose parameters state what they take, for the bit and fixnum operations.
(define-library (hoist private number typed)
  (export define-typed require)
  (import (hoist builtin))
  (begin
    ;; (require who type value) fails in the name of who unless the value is of the type.
    (define-syntax require
      (syntax-rules (any boolean fixnum index integer procedure from)
        ((_ who any x) #t)
        ((_ who boolean x) (insist who (boolean? x) "expected a boolean" x))
        ((_ who fixnum x) (insist who (%fixnum? x) "expected a fixnum" x))
        ((_ who integer x) (insist who (exact-integer? x) "expected an exact integer" x))
        ((_ who procedure x) (insist who (procedure? x) "expected a procedure" x))
        ((_ who index x) (insist who (and (%fixnum? x) (%fx>= x 0)) "expected a bit index" x))
        ((_ who (from start) x)
         (insist who (and (%fixnum? x) (%fx>= x start))
                 "expected a bit index that is not below the start" x))))

    (define-syntax insist
      (syntax-rules ()
        ((_ who test message x) (unless test (%refuse 'who message x)))))

    (define-syntax define-typed
      (syntax-rules ()
        ((_ (name (parameter type) ...) body ...)
         (define (name parameter ...)
           (require name type parameter) ...
           (let () body ...)))))))
