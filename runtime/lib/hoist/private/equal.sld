;;; Equality, and the common shape of the predicates that compare any number of arguments.
(define-library (hoist private equal)
  (export equal? boolean=? symbol=?
          define-comparison equal-to-pair? equal-to-string? only-eq?)
  (import (hoist builtin))
  (begin
    (define (equal? a b)
      (or (eq? a b)
          (cond-expand
           ((or hoist-std-r5rs hoist-std-r4rs hoist-std-ieee)
            (and (or (%pointer? a) (%flonum? a)) (%equal-by-value? a b)))
           (else (and (%pointer? a) (%pointer? b) (%equal? a b))))))

    ;; True only if nothing else is `equal?` to the object.
    (define (only-eq? object)
      (cond-expand
       ((or hoist-std-r5rs hoist-std-r4rs hoist-std-ieee)
        (not (or (%pointer? object) (%flonum? object))))
       (else (not (%pointer? object)))))

    ;; `equal?` for the key of a search. Most of what it meets differs at once, and needs no call.
    ;; A string is tried by its last character, since keys often share a prefix.
    (define-syntax equal-to-string?
      (syntax-rules ()
        ((_ key object)
         (and (string? object)
              (eq? (%length key) (%length object))
              (let ((last (%fx- (%length key) 1)))
                (or (%fx< last 0)
                    (and (eq? (%char-ref key last) (%char-ref object last))
                         (%equal? key object))))))))

    (define-syntax equal-to-pair?
      (syntax-rules ()
        ((_ key object)
         (and (pair? object)
              (or (eq? (car key) (car object)) (not (only-eq? (car key))))
              (equal? key object)))))

    ;; Whether each argument is related to the next. `related?` checks the types, so it sees every
    ;; argument, even a lone one and those after the answer is known.
    (define (chain? related? first rest)
      (when (null? rest) (related? first first))
      (let loop ((previous first) (rest rest) (answer #t))
        (if (pair? rest)
            (loop (car rest) (cdr rest) (and (related? previous (car rest)) answer))
            answer)))

    ;; Defines a predicate on arguments that satisfy `type?`, given the `test` for two of them.
    (define-syntax define-comparison
      (syntax-rules ()
        ((_ (name a b) type? message test)
         (define name
           (case-lambda
             ((a b) (compare a b type? message test))
             ((first . rest)
              (chain? (lambda (a b) (compare a b type? message test)) first rest)))))))

    (define-syntax compare
      (syntax-rules ()
        ((_ a b type? message test)
         (if (type? a)
             (if (type? b) test (%fail message b))
             (%fail message a)))))

    (define-comparison (boolean=? a b) boolean? "boolean=?: expected a boolean" (eq? a b))
    (define-comparison (symbol=? a b) symbol? "symbol=?: expected a symbol" (eq? a b))))
