;;; SRFI 2: `and` with bindings.
(define-library (srfi 2)
  (export and-let*)
  (import (hoist builtin))
  (begin
    (define-syntax and-let*
      (syntax-rules ()
        ((_ ()) #t)
        ((_ () body ...) (let () body ...))
        ((_ ((name test))) (let ((name test)) name))
        ((_ ((test))) test)
        ((_ ((name test) clause ...) body ...)
         (let ((name test)) (and name (and-let* (clause ...) body ...))))
        ((_ ((test) clause ...) body ...) (and test (and-let* (clause ...) body ...)))
        ((_ ((part ...) clause ...) body ...)
         (syntax-error "and-let*: expected (name test), (test) or a variable" (part ...)))
        ((_ (name clause ...) body ...) (and-let* ((name) clause ...) body ...))))))
