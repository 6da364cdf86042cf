;;; A macro neither captures the names of its user nor is disturbed by them.
(import (scheme base) (check))

(define-syntax swap!
  (syntax-rules ()
    ((_ a b) (let ((saved a)) (set! a b) (set! b saved)))))
(check (let ((saved 1) (let 2)) (swap! saved let) (list saved let)) '(2 1))

(check (let ((x 'outer))
         (let-syntax ((get (syntax-rules () ((_) x))))
           (let ((x 'inner)) (get))))
       'outer)
(check (let ((f (lambda () 'procedure)))
         (list (let-syntax ((f (syntax-rules () ((_) 'macro)))
                            (g (syntax-rules () ((_) (f)))))
                 (g))
               (letrec-syntax ((f (syntax-rules () ((_) 'macro)))
                               (g (syntax-rules () ((_) (f)))))
                 (g))))
       '(procedure macro))

;; Each step makes its own `t`.
(define-syntax gather
  (syntax-rules ()
    ((_ () (name value) ...) (let ((name value) ...) (list name ...)))
    ((_ (first . rest) binding ...) (gather rest binding ... (t first)))))
(check (gather (1 2 3)) '(1 2 3))

;; A literal matches by binding, not by spelling.
(define-syntax else?
  (syntax-rules (else)
    ((_ else) #t)
    ((_ other) #f)))
(check (list (else? else) (let ((else 1)) (else? else))) '(#t #f))

;; An introduced name is not the user's name of the same spelling, as a literal or a variable.
(check (let-syntax ((outer (syntax-rules ()
                             ((_ name)
                              (let-syntax ((inner (syntax-rules (k)
                                                    ((_ name) 'variable)
                                                    ((_ other) 'literal))))
                                (inner z))))))
         (outer k))
       'variable)

;; Introduced definitions are private to each use, and see each other in any order.
(define-syntax define-counter
  (syntax-rules ()
    ((_ name)
     (begin (define-syntax name (syntax-rules () ((_) (step!))))
            (define (step!) (set! count (+ count 1)) count)
            (define count 0)))))
(define count 'mine)
(define-counter left)
(define-counter right)
(check (let* ((a (left)) (b (left)) (c (right))) (list a b c count)) '(1 2 1 mine))
(check (let ()
         (define-counter local)
         (define count 'mine)
         (local)
         (list (local) count))
       '(2 mine))

(check (let ((x 1)) (let-syntax () (define x 2) #f) x) 1)
(check (let ()
         (define-syntax get (syntax-rules () ((_) defined-later)))
         (define (use) (get))
         (define defined-later 5)
         (use))
       5)
(check ((lambda lambda lambda) 1 2) '(1 2))
(check (let ((define list)) (define 1 2)) '(1 2))

(define-syntax define-pair-type
  (syntax-rules ()
    ((_ make field get-given get-hidden)
     (define-record-type type (make field hidden) type? (field get-given) (hidden get-hidden)))))
(define-pair-type make hidden given introduced)
(check (let ((pair (make 1 2))) (list (given pair) (introduced pair))) '(1 2))

(check-report)
