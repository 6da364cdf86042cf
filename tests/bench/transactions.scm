;;; Exceptions, parameters and dynamic-wind: transfers between accounts, undone when they fail.

(import (scheme base) (scheme read) (scheme write))

(include "common/random.scm")
(include "common/report.scm")

(define-record-type overdraft
  (make-overdraft shortfall)
  overdraft?
  (shortfall overdraft-shortfall))

(define balances (make-vector 64 1000))
(define journal (make-parameter #f))
(define fee (make-parameter 0))
(define open-transactions 0)

(define (adjust! account amount)
  (unless (< account (vector-length balances))
    (error "no such account" account))
  (let* ((old (vector-ref balances account))
         (new (+ old amount)))
    (when (negative? new)
      (raise (make-overdraft (- new))))
    (set-car! (journal) (cons (cons account old) (car (journal))))
    (vector-set! balances account new)))

(define (atomically thunk)
  (let ((changes (list '())))
    (dynamic-wind
      (lambda () (set! open-transactions (+ open-transactions 1)))
      (lambda ()
        (parameterize ((journal changes))
          (thunk))
        (set-car! changes '()))
      (lambda ()
        (set! open-transactions (- open-transactions 1))
        (for-each (lambda (change) (vector-set! balances (car change) (cdr change)))
                  (car changes))))))

(define (transfer! from to amount)
  (let ((approved (if (> amount 700) (raise-continuable amount) amount)))
    (atomically (lambda ()
                  (adjust! to (- approved (fee)))
                  (adjust! (remainder amount 64) (fee))
                  (adjust! from (- approved))))))

(define (attempt-transfer)
  (let* ((from (random-below 66))
         (to (random-below 66))
         (amount (+ 10 (random-below 900))))
    (guard (problem ((overdraft? problem) (overdraft-shortfall problem))
                    ((error-object? problem) (car (error-object-irritants problem))))
      (with-exception-handler
       (lambda (problem)
         (if (number? problem) (quotient problem 2) (raise problem)))
       (lambda ()
         (parameterize ((fee (if (even? from) 1 3)))
           (transfer! from to amount)
           0))))))

(do ((count (read) (- count 1))
     (outcomes 0 (mix outcomes (attempt-transfer))))
    ((= count 0)
     (report "outcomes" outcomes)
     (report "money" (apply + (vector->list balances)))
     (report "still open" open-transactions)))
