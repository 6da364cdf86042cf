;;; The member and assoc families.
(import (scheme base) (check))

(define big (expt 10 30))
(define ring (let ((entries (list '(a . 1) '(b . 2) '(c . 3))))
               (set-cdr! (cddr entries) entries)
               entries))

(check (memq 'b '(a b c)) '(b c))
(check (memq 'd '(a b c)) #f)
(check (memq (list 1) '((1))) #f)
(check (memv (+ big 1) (list big (+ 1 big))) (list (+ big 1)))
(check (memv 1e100 '(1 1e100)) '(1e100))
(check (memv 2.0 '(1 2)) #f)
(check (member "b" '("a" "b")) '("b"))
(check (member '(1 #(2)) '(1 (1 #(2)))) '((1 #(2))))
(check (member 2.0 '(1 2 3) =) '(2 3))
(check (member 2 '(1 2 3) <) '(3))

(check (assq 'b '((a . 1) (b . 2) (b . 3))) '(b . 2))
(check (assq 'c '((a . 1))) #f)
(check (assv 1/2 '((0.5 . inexact) (1/2 . exact))) '(1/2 . exact))
(check (assoc "b" '(("a" 1) ("b" 2))) '("b" 2))
(check (assoc 2 '((1 a) (2 b) (3 c)) <) '(3 c))
(check (assq 'c ring) '(c . 3))

(for-each (lambda (search)
            (check (search 'z '()) #f)
            (check-error (search 'z 'not-a-list))
            (check-error (search 'z '((a . 1) . tail)))
            (check-error (search 'z ring)))
          (list memq memv member assq assv assoc))

(check-error (assq 'z '((a . 1) b)))
(check-error (member 1 '() 'same?))
(check-error (assoc 1 '() 'same?))

;; Each kind of key has its own loop. A copy must find its original, and nothing before it.
(define (keys)
  (list 1 1.0 1e200 (+ big 1) (/ big 7) 'a #\a '() (string) (string #\a) (string #\b #\a)
        (string #\a #\a) (list 1) (list 1 2) (cons 1 2) (list (list 1)) (list (string #\a))
        (list (+ big 1)) (vector) (vector 1) (vector 1 2) (vector 1 (list 2)) (vector 1 (list 3))
        (bytevector 1) (make-list 40 0) (append (make-list 39 0) '(1)) (make-list 41 0)))

(let* ((originals (keys))
       (entries (map list originals)))
  (check (map (lambda (key) (length (member key originals))) (keys))
         (map (lambda (key) (length (memq key originals))) originals))
  (check (map (lambda (key entry) (eq? (assoc key entries) entry)) (keys) entries)
         (make-list (length entries) #t)))

(for-each (lambda (key)
            (check-error (member key ring))
            (check-error (assoc key '((a . 1) b))))
          (list "z" '(z) #(z)))

(check-report)
