;;; Checks for test programs. A program prints each failure, and ends with `check-report`.
(define-library (check)
  (export check check-error check-report all make-ring message)
  (import (scheme base) (scheme write))
  (begin
    (define passed 0)

    (define (outcome thunk)
      (guard (condition (#t (list 'raised condition)))
        (list 'returned (thunk))))

    (define (judge ok? form got)
      (cond (ok? (set! passed (+ passed 1)))
            (else (display "FAILED ")
                  (write form)
                  (display ": ")
                  (write got)
                  (newline))))

    (define (check-value form thunk expected)
      (let ((got (outcome thunk)))
        (judge (equal? got (list 'returned expected)) form got)))

    (define (check-raises form thunk)
      (let ((got (outcome thunk)))
        (judge (and (eq? (car got) 'raised) (error-object? (cadr got))) form got)))

    ;; (check expression expected) compares with `equal?`.
    (define-syntax check
      (syntax-rules ()
        ((_ form expected) (check-value 'form (lambda () form) expected))))

    ;; (check-error expression) expects an error object to be raised.
    (define-syntax check-error
      (syntax-rules ()
        ((_ form) (check-raises 'form (lambda () form)))))

    ;; The values of an expression, as a list.
    (define-syntax all
      (syntax-rules ()
        ((_ form) (call-with-values (lambda () form) list))))

    (define (make-ring . items)
      (set-cdr! (list-tail items (- (length items) 1)) items)
      items)

    ;; The message of the error that the thunk raises.
    (define (message thunk)
      (guard (condition (#t (error-object-message condition)))
        (thunk)))

    (define (check-report)
      (display passed)
      (display " checks passed")
      (newline))))
