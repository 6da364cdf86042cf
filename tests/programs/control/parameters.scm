;;; make-parameter and parameterize.
(import (scheme base) (check))

(define plain (make-parameter 1))
(define doubled (make-parameter 10 (lambda (value) (* value 2))))

(define (both)
  (list (plain) (doubled)))

(check (both) '(1 20))
(check (parameterize ((plain 2) (doubled 3)) (both)) '(2 6))
(check (parameterize ((plain 5) (doubled (plain))) (both)) '(5 2))
(check (parameterize () (define x 1) x) 1)
(check (call-with-values (lambda () (parameterize ((plain 2)) (values (plain) 3))) list) '(2 3))
(check-error (parameterize ((plain 2) (doubled 'x)) 0))
(check-error (parameterize ((5 1)) 0))
(check-error (parameterize ((list 1)) 0))
(check-error (make-parameter 1 2))
(check (both) '(1 20))

;; A handler sees the bindings of the raise, and a guard's clauses those of the guard.
(check (with-exception-handler (lambda (object) (plain))
                               (lambda () (parameterize ((plain 2)) (raise-continuable 0))))
       2)
(check (guard (object ((plain) => (lambda (test) (list test (plain)))))
         (parameterize ((plain 2)) (raise 0)))
       '(1 1))

;; Re-entry restores the binding, with any change to it, and does not convert it again.
(check (let ((k #f) (seen '()))
         (parameterize ((doubled 1))
           (call/cc (lambda (here) (set! k here)))
           (set! seen (cons (doubled) seen))
           (doubled 7))
         (set! seen (cons (doubled) seen))
         (if (< (length seen) 4) (k #f) (reverse seen)))
       '(2 20 14 20))

(check-report)
