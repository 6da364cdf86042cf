;;; Code whose instructions are rewritten last: divisions, walks and searches, tables and frames.

(import (scheme base) (check))

(define hidden (list #f))

;; Gives its argument, by a way that the compiler cannot follow.
(define (opaque value)
  (set-car! hidden value)
  (car (apply list hidden)))

(define (divisions a b) (list (quotient a b) (remainder a b) (modulo a b)))

(check (map divisions
            (opaque '(536870911 536870912 536870911 -7 7 0 1152921504606846975))
            (opaque '(10 10 536870912 2 -2 5 536870911)))
       '((53687091 1 1) (53687091 2 2) (0 536870911 536870911) (-3 -1 1) (-3 1 -1) (0 0 0)
         (2147483652 3 3)))
(check-error (divisions (opaque 1) (opaque 0)))

(define (failure thunk)
  (guard (error (#t (cons (error-object-message error) (error-object-irritants error))))
    (thunk)))

(define (size items)
  (let loop ((items items) (count 0))
    (if (null? items) count (loop (cdr items) (+ count 1)))))

(check (map size (opaque '(() (a b c)))) '(0 3))
(check (failure (lambda () (size (opaque '(a b . c))))) '("cdr: expected a pair" c))

;; What happens before the list is taken apart still happens before the error.
(let ((steps 0))
  (check-error (let loop ((items (opaque '(a . b))))
                 (unless (null? items)
                   (set! steps (+ steps 1))
                   (loop (cdr items)))))
  (check steps 2))

(define (constant? form) (or (not (pair? form)) (eq? (car form) 'quote)))
(define (first-true a b) (let ((found a)) (if found found (list found b))))

(check (map constant? (opaque '(1 (quote a) (f a)))) '(#t #t #f))
(check (map first-true (opaque '(#f #t 0)) '(a b c)) '((#f a) #t 0))

;; Searches of constant lists.
(define (searches x)
  (list (memq x '(a b a)) (memv x '(1 #\a 2.5)) (member x '(#f () 1)) (assv x '((1 . one) (b)))))

(check (map searches (opaque '(a b 1 2.5 () #f)))
       '(((a b a) #f #f #f) ((b a) #f #f (b)) (#f (1 #\a 2.5) (1) (1 . one)) (#f (2.5) #f #f)
         (#f #f (() 1) #f) (#f #f (#f () 1) #f)))
(check-error (memq (opaque 'c) '(a b . c)))
(check-error (assq (opaque 'c) '((a) b)))
(check (assq (opaque 'a) '((a) b)) '(a))

;; A table of jumps, with constants behind it.
(define (weight kind x)
  (case kind
    ((0) (* x 1.5)) ((1) (+ x 2.25)) ((2) (- x 0.125)) ((3) (abs x)) ((4) (/ x 8.0)) (else x)))

(check (map weight (opaque '(0 1 2 3 4 5)) (make-list 6 -2.0)) '(-3.0 0.25 -2.125 2.0 -0.25 -2.0))

;; This loop has a frame only while it collects, and more variables than there are free registers.
(define (rotate n a b c d e f g h i)
  (if (= n 0)
      (list a b c d e f g h i)
      (rotate (- n 1) b c d e f g h i (list (car a)))))

(check (apply rotate (opaque 9001) (map list (opaque '(1 2 3 4 5 6 7 8 9))))
       '((2) (3) (4) (5) (6) (7) (8) (9) (1)))

(check-report)
