;;; The additions of each standard are libraries, which any program may import.
(import (scheme base) (scheme r5rs) (hoist cyclone) (hoist rrrs) (hoist valued) (check))

(check (foldl + 0 '(1 2 3)) 6)
(check (list (|1+| 1) (|-1+| 1) (>? 2 1) (<=? 1 1) (>=? 1 2)) '(2 0 #t #t #f))
(check (list (string-equal? "a" "a") (inexact->exact 2.0)) '(#t 2))

(check (append!) '())
(check (append! '() (list 1) '() (list 2 3) 4) '(1 2 3 . 4))
(check (let ((front (list 1))) (append! front '(2)) front) '(1 2))
(check-error (append! (cons 1 2) '(3)))
(check (last-pair '(1 2 . 3)) '(2 . 3))
(check-error (last-pair '()))
(check-error (last-pair '#0=(1 2 . #0#)))

(check (list (bytevector=? #u8(1) #u8(1) #u8(1)) (bytevector=? #u8(1) #u8(1 0))) '(#t #f))
(check-error (bytevector=? #u8(1) #s8(1)))

;; Importing them leaves the names of R7RS as they are.
(check (list (real? 1+0.0i) (strictly-real? 1.0) (eq? 'a 'A)) '(#f #t #f))
(check-error (abs 3+4i))

(check-report)
