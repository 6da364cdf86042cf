;; flags: --std r7rs-large
;; The Valued Fascicle calls a number real if its imaginary part is any zero.
(import (scheme base) (hoist valued) (check))

(define samples '(3 2.5 3.0+0.0i 2.5-0.0i +inf.0+0.0i 3+i a))
(check (map real? samples) '(#t #t #t #t #t #f #f))
(check (map rational? samples) '(#t #t #t #t #f #f #f))
(check (map integer? samples) '(#t #f #t #f #f #f #f))
(check (map strictly-real? samples) '(#t #t #f #f #f #f #f))
(check (map strictly-integer? samples) '(#t #f #f #f #f #f #f))
(check (list (< 2.5+0.0i 3) (floor 2.5+0.0i) (odd? 3.0+0.0i)) '(#t 2.0 #t))

(check (map conjugate '(1 1/2+3i 1.0+0.0i)) '(1 1/2-3i 1.0-0.0i))
(check-error (conjugate 'a))

(check-report)
