;; flags: --std rrrs
;;; The Revised Revised Report: its constants, its names and its wider numeric procedures.

(define (show . items)
  (write items)
  (newline))

(show (eq? #!true #t) (eq? #!false #f) (null? #!null) 'Folded)
(show (1+ 1) (-1+ 1) (=? 1 1) (<? 1 2 3) (string-equal? "a" "a"))
(show (append! (list 1) (list 2)) (last-pair '(1 2 3)))
(show (abs 3+4i) (= (rationalize .5) 1/2) (string->number "ff" 'e 'x) (= #S1.5 #L1.5))
(show (number->string 12 '(int)) (number->string 3.14159 '(fix 2)) (number->string 255 16))
