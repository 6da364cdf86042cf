;; What `write` and its kin print.
(import (scheme base) (scheme read) (scheme write))

(define (show printer . objects)
  (for-each (lambda (object) (printer object) (newline)) objects))

(define sample '(1 -2/3 4.5 #t () "a\"b" #\c (|d e| . f) #(#() #u8(1 2)) 'g))
(show write sample)
(show write-simple sample)
(show display sample "bare")

(show write
      '(#\space #\newline #\null #\delete #\x1 #\xa0 #\( #\λ)
      "\a\b\t\n\r\\|\x1;\x7f;\x2028;λ"
      '(a Ab + - ... ->x +a .b -.c a.b@ <=?)
      (map string->symbol
           '("" "." "1" "1+" "+1" "-.5" "+i" "+inf.0" "-NaN.0x" "#a" "a;" "a|\\" "\n" "λ"))
      (read (open-input-string "(#s8(-1) #f64(1.5 -0.0) #u64(18446744073709551615))")))

(define shared (list 1 2))
(define ring (list 1 2 3))
(set-cdr! (cddr ring) (cdr ring))
(define box (vector shared shared #f))
(vector-set! box 2 box)
(show write (list shared shared) ring box (list ring ring))
(show display (list "in" ring))
(show write-shared (list shared (cdr shared) shared) box)
(show display (guard (error (#t (error-object-message error))) (write-simple ring)))

(define-record-type <node> (make-node label next) node? (label label) (next next set-next!))
(define node (make-node "n" #f))
(show write node <node>)
(set-next! node node)
(show display node)

(define (named x) x)
(define closed (open-input-bytevector #u8()))
(close-port closed)
(show write
      named
      (guard (condition (#t condition)) (error "it broke:" 1 "two"))
      (eof-object)
      (if #f #f)
      (open-output-string)
      closed
      (current-output-port))
