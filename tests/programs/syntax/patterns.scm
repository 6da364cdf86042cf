;;; The pattern language of R7RS 4.3.2.
(import (scheme base) (check))

;; Gives the quoted result of the first rule that matches the operands.
(define-syntax rewrite
  (syntax-rules ()
    ((_ operands (pattern template) ...)
     (let-syntax ((try (syntax-rules () ((_ . pattern) 'template) ... ((_ . other) 'none))))
       (try . operands)))))

(check (rewrite (1 2 3 4) ((a b ... c) (c b ... a))) '(4 2 3 1))
(check (rewrite (1) ((a b ... c) matched)) 'none)
(check (rewrite ((1 2 . 3)) (((a ... . b)) (b a ...))) '(3 1 2))
(check (rewrite (5) (((a ... . b)) (b a ...))) '(5))
(check (rewrite ((1 2 . 3)) (((a ...)) proper)) 'none)
(check (rewrite (#(1 2 3)) ((#(a b ...)) #(b ... a))) '#(2 3 1))
(check (rewrite ("s" #\c 1.5 #t) (("s" #\c 1.5 #f) first) (("s" #\c 1.5 #t) second)) 'second)
(check (rewrite (1 2 3) ((_ _ a) (_ a))) '(_ 3))
(check (rewrite ((1 2) () (3)) (((a ...) ...) (a ... ...))) '(1 2 3))
(check (rewrite ((a 1 2) (b 3)) (((k v ...) ...) (((k v) ...) ...))) '(((a 1) (a 2)) ((b 3))))
(check (rewrite ((a b) (1 2 3)) (((k ...) (v ...)) ((k v ...) ...))) '((a 1 2 3) (b 1 2 3)))
(check (rewrite (1 2) ((a ...) ((a a ...) ...))) '((1 1 2) (2 1 2)))
(check (rewrite (0 1 2) ((a b ...) ((a b) ... . a))) '((0 1) (0 2) . 0))
(check (rewrite () ((a ...) (a ... . end))) 'end)

(define-syntax escaped
  (syntax-rules ()
    ((_ a) '((... ...) (... (a ...))))))
(check (escaped 1) '(... (1 ...)))

(define-syntax custom
  (syntax-rules etc ()
    ((_ ... a etc) '(a etc ...))))
(check (custom 0 1 2) '(1 2 0))

(define-syntax literally
  (syntax-rules (... _)
    ((keyword a ...) 'ellipsis)
    ((keyword _) 'underscore)
    ((keyword . rest) 'other)))
(check (list (literally 1 ...) (literally _) (literally 1 2) (literally 1))
       '(ellipsis underscore other other))

(define-syntax define-like-begin
  (syntax-rules ()
    ((_ name) (define-syntax name (syntax-rules () ((_ form (... ...)) (begin form (... ...))))))))
(define-like-begin in-turn)
(check (in-turn 1 2 3) 3)

(check-report)
