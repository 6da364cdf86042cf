;; skip: stress
;;; Large and endless input to `eval`.
(import (scheme base) (scheme eval) (check))

(define base (environment '(scheme base)))

(define (nest depth wrap innermost)
  (do ((depth depth (- depth 1))
       (datum innermost (wrap datum)))
      ((= depth 0) datum)))

(define deep (nest 200000 list '()))
(check (eq? deep (eval (list 'quote deep) base)) #t)
(check (eval (nest 10000 (lambda (inner) (list '+ 1 inner)) 0) base) 10000)
(check-error (eval deep base))
(check (eval `(cond ,@(make-list 50000 '(#f 0)) (else 'last)) base) 'last)
(check (eval '(let depth ((n 500000)) (if (= n 0) 0 (+ 1 (depth (- n 1))))) base) 500000)
(check-error (eval '(letrec-syntax ((forever (syntax-rules () ((_) (forever))))) (forever)) base))
(check (eval '(+ 1 2) base) 3)

(check-report)
