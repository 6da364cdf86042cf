;;; The equivalence predicates, on cyclic and shared data too.
(import (scheme base) (check))

(define-record-type box (make-box item) box? (item box-item))

(define (equivalences a b)
  (list (eq? a b) (eqv? a b) (equal? a b)))

(check (equivalences 'a 'a) '(#t #t #t))
(check (equivalences '() '()) '(#t #t #t))
(check (equivalences #\λ (integer->char 955)) '(#t #t #t))
(check (equivalences car car) '(#t #t #t))
(check (cdr (equivalences (expt 10 30) (expt 100 15))) '(#t #t))
(check (cdr (equivalences (/ 1 3) (/ 2 6))) '(#t #t))
(check (cdr (equivalences 1e200 (string->number "1e200"))) '(#t #t))
(check (cdr (equivalences 1+2i (+ 1 +2i))) '(#t #t))
(check (equivalences 2 2.0) '(#f #f #f))
(check (equivalences 0.0 -0.0) '(#f #f #f))
(check (equivalences (list 1) (list 1)) '(#f #f #t))
(check (equivalences (string #\a) (string #\a)) '(#f #f #t))
(check (equivalences (vector "a" '(1e200)) (vector "a" (list 1e200))) '(#f #f #t))
(check (equivalences (bytevector 1) (bytevector 1)) '(#f #f #t))
(check (equivalences (make-box 1) (make-box 1)) '(#f #f #f))

(define all-different
  (list '() '(1) '(1 2) '(1 . 2) '((1)) #() #(1) #(1 2) #(2 1) "" "a" "ab" "b" #u8() #u8(1) #s8(1)
        #u16(1) #f64(0.0) #f64(-0.0) #\a 'a 1 1.0 1e200 #f car cdr))

(check (map (lambda (a) (length (member a (member a all-different)))) all-different)
       (map (lambda (a) (length (memq a all-different))) all-different))

(check (list (boolean=? #t #t) (boolean=? #f #f #f) (boolean=? #t #t #f)) '(#t #t #f))
(check (list (symbol=? 'a 'a) (symbol=? 'a 'a 'a) (symbol=? 'a 'b 'b)) '(#t #t #f))
(check (map boolean? '(#t #f () 0)) '(#t #t #f #f))
(check (map not '(#t #f () 0)) '(#f #t #f #f))
(check-error (boolean=? #t 1))
(check-error (symbol=? 'a 'b "c"))

;; Cycles are equal if they unfold to the same infinite tree.

(define (knot label)
  (let ((vector (vector label #f #f)))
    (vector-set! vector 1 vector)
    (vector-set! vector 2 (list vector vector))
    vector))

(check (equal? (make-ring 1 2) (make-ring 1 2)) #t)
(check (equal? (make-ring 1 2) (cons 1 (make-ring 2 1 2 1))) #t)
(check (equal? (make-ring 1 2) (make-ring 1 2 1)) #f)
(check (equal? (make-ring 1) (apply make-ring (append (make-list 700 1) '(2)))) #f)
(check (equal? (knot 'a) (knot 'a)) #t)
(check (equal? (knot 'a) (knot 'b)) #f)
(check (equal? (list (knot 'a) 1) (list (knot 'a) 2)) #f)
(check (equal? '#0=(#0# . #0#) '#1=((#1# . #1#) . #1#)) #t)

;; As a tree, this has 2^depth leaves.
(define (shared depth leaf)
  (if (zero? depth)
      leaf
      (let ((half (shared (- depth 1) leaf)))
        (cons half half))))

(check (equal? (shared 200 "leaf") (shared 200 "leaf")) #t)
(check (equal? (cons (shared 200 1) (shared 200 1)) (cons (shared 200 1) (shared 200 2))) #f)

;; One part is met many times, and then beside another that differs from it.
(let ((part (list 1 (list 2))))
  (check (equal? (make-list 1000 part) (make-list 1000 (list 1 (list 2)))) #t)
  (check (equal? (make-list 1000 part) (append (make-list 999 (list 1 (list 2))) '((1 (3))))) #f))

(check-report)
