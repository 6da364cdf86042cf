;;; The part of (scheme base) that benchmarks use. A name is Chez's own procedure wherever Chez
;;; has one, and otherwise a wrapper small enough for it to inline.

(library (scheme base)
  (export
   * + - ... / < <= = => > >= _ abs and append apply assoc assq assv begin boolean? bytevector
   bytevector-copy bytevector-length bytevector-u8-ref bytevector-u8-set! bytevector? caar cadr
   call-with-current-continuation call-with-port call-with-values call/cc car case cdar cddr cdr
   ceiling char->integer char<=? char<? char=? char>=? char>? char? close-input-port
   close-output-port close-port complex? cond cons current-error-port current-input-port
   current-output-port define define-syntax define-values denominator do dynamic-wind else
   eof-object eof-object? eq? equal? eqv? even? exact exact-integer-sqrt exact-integer? exact? expt
   floor flush-output-port for-each gcd get-output-string guard if include inexact inexact?
   input-port? integer->char integer? lambda lcm length let let* let*-values let-syntax let-values
   letrec letrec* list list->string list->vector list-copy list-ref list-tail list? make-bytevector
   make-list make-parameter make-string make-vector map max member memq memv min modulo negative?
   newline not null? number->string number? numerator odd? open-input-string open-output-string or
   output-port? pair? parameterize peek-char positive? procedure? quasiquote quote quotient raise
   raise-continuable rational? read-char real? remainder reverse round set! set-car! set-cdr! square
   string string->list string->number string->symbol string->utf8 string-append string-copy
   string-fill! string-for-each string-length string-ref string-set! string<=? string<? string=?
   string>=? string>? string? substring symbol->string symbol? syntax-rules truncate unless unquote
   unquote-splicing utf8->string values vector vector->list vector-copy vector-fill! vector-for-each
   vector-length vector-map vector-ref vector-set! vector? when with-exception-handler write-char
   write-string zero?
   (rename (r7rs-define-record-type define-record-type)
           (r7rs-error error)
           (error? error-object?)
           (condition-message error-object-message)
           (condition-irritants error-object-irritants)
           (get-line read-line)))
  (import (chezscheme))

  (define (exact-integer? x) (or (fixnum? x) (bignum? x)))

  (define (square x) (* x x))

  (define write-string
    (case-lambda
      ((text) (put-string (current-output-port) text))
      ((text port) (put-string port text))))

  (define (r7rs-error message . irritants)
    (raise (condition (make-error)
                      (make-message-condition message)
                      (make-irritants-condition irritants))))

  (define-syntax r7rs-define-record-type
    (lambda (form)
      (define (translate-field field)
        (syntax-case field ()
          ((name getter) #'(immutable name getter))
          ((name getter setter) #'(mutable name getter setter))))
      (syntax-case form ()
        ((_ type (constructor argument ...) predicate (name accessor ...) ...)
         (equal? (datum (argument ...)) (datum (name ...)))
         #`(define-record-type (type constructor predicate)
             (nongenerative)
             (sealed #t)
             (fields #,@(map translate-field #'((name accessor ...) ...)))))))))
