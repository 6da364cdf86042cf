;;; Building, measuring and indexing lists, and what happens to dotted and circular ones.
(import (scheme base) (scheme cxr) (check))

(define lasso (append '(a b) (make-ring 1 2 3)))

(check (map list? (list '() '(1) '(1 2 3) '(1 . 2) 5 (make-ring 1) (make-ring 1 2) lasso))
       '(#t #t #t #f #f #f #f #f))
(check (map length '(() (a) (a (b c) d))) '(0 1 3))
(check-error (length '(1 2 . 3)))
(check-error (length 'a))
(check-error (length lasso))

(check (make-list 0 'x) '())
(check (make-list 3 'x) '(x x x))
(check (length (make-list 2)) 2)
(check-error (make-list -1 'x))
(check-error (make-list 2.0))

(check (reverse '()) '())
(check (reverse '(a (b c) d)) '(d (b c) a))
(check-error (reverse '(a . b)))
(check-error (reverse lasso))

(check (append) '())
(check (append 'alone) 'alone)
(check (append '() 'tail) 'tail)
(check (append '(a) '(b c)) '(a b c))
(check (append '(a) '() '(b . c)) '(a b . c))
(check (append '(a) '(b) '() '(c) 'd) '(a b c . d))
(check (let ((tail (list 3))) (eq? (cddr (append '(1 2) tail)) tail)) #t)
(check (let ((front (list 1))) (eq? (append front '()) front)) #f)
(check-error (append '(a . b) '(c)))
(check-error (append '(a) 'b '(c)))
(check-error (append lasso '(c)))

(check (let ((middle '(2 3))) `(1 ,@middle 4 ,@'() . 5)) '(1 2 3 4 . 5))
(check (let ((middle '(2 3))) `#(1 ,@middle 4)) #(1 2 3 4))
(check-error `(1 ,@lasso 4))

(check (list-tail '(a b c) 0) '(a b c))
(check (list-tail '(a b . c) 2) 'c)
(check (list-ref '(a b c) 2) 'c)
(check (list-ref lasso 9) 2)
(check (let ((items (list 1 2 3))) (list-set! items 1 'two) items) '(1 two 3))
(check-error (list-tail '(a b) 3))
(check-error (list-tail '(a b) -1))
(check-error (list-ref '(a b) 2))
(check-error (list-ref '(a b) 1.0))
(check-error (list-set! (list 1) 1 'x))

(check (map list-copy '(() (a b) (a b . c) d)) '(() (a b) (a b . c) d))
(check (let* ((items (list (list 1) 2)) (copy (list-copy items)))
         (list (eq? items copy) (eq? (cdr items) (cdr copy)) (eq? (car items) (car copy))))
       '(#f #f #t))
(check (list-copy '(a b . c) 1) '(b . c))
(check (list-copy '(a b c d) 1 3) '(b c))
(check (list-copy lasso 1 7) '(b 1 2 3 1 2))
(check-error (list-copy lasso))
(check-error (list-copy '(a b) 3))
(check-error (list-copy '(a b) 1 3))
(check-error (list-copy '(a b) 2 1))

;; The leaves are numbered from left to right.
(define (tree depth)
  (let grow ((depth depth) (first 0))
    (if (zero? depth)
        first
        (cons (grow (- depth 1) first) (grow (- depth 1) (+ first (expt 2 (- depth 1))))))))

(define (leaves depth . paths)
  (map (lambda (path) (path (tree depth))) paths))

(check (leaves 2 caar cdar cadr cddr) '(0 1 2 3))
(check (leaves 3 caaar cdaar cadar cddar caadr cdadr caddr cdddr) '(0 1 2 3 4 5 6 7))
(check (leaves 4 caaaar cdaaar cadaar cddaar caadar cdadar caddar cdddar
               caaadr cdaadr cadadr cddadr caaddr cdaddr cadddr cddddr)
       '(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15))
(check-error (leaves 2 caddr))

(check-report)
