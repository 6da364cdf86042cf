;;; The reader, as the compiler uses it.
(import (scheme base) (check))

(check '(1 #;2 #; #;3 4 #| a #| nested |# comment |# 5 . #;6 (7)) (list 1 5 7))
(check (let ([a 1] [b '[2 . 3]]) (cons a b)) '(1 2 . 3))
(check (map symbol->string '(|a b| |\x41;\|| || ... +a -.x 1+ λ))
       '("a b" "A|" "" "..." "+a" "-.x" "1+" "λ"))
(check (map char->integer '(#\a #\( #\  #\space #\x #\x41 #\λ #\null #\delete))
       '(97 40 32 32 120 65 955 0 127))
(check (map char->integer (string->list "\a\b\t\n\r\"\\\x3bb;")) '(7 8 9 10 13 34 92 955))
(check "one \
        line" "one line")
(check #"-"raw \n "text""-" "raw \\n \"text\"")
(check (list #true #false #u8(1 #xff) #(a "b")) (list #t #f (bytevector 1 255) (vector 'a "b")))
(check '('a `b ,c ,@d) '((quote a) (quasiquote b) (unquote c) (unquote-splicing d)))
#!fold-case
(check (list 'Straße '|Kept| #\SPACE #\A) (list 'strasse (string->symbol "Kept") #\space #\x41))
#!no-fold-case
(check (eq? 'A 'a) #f)
#!r6rs
(check (list #\nul #\linefeed) (list #\null #\newline))

(define ring '#0=(1 2 . #0#))
(check (eq? ring (cddr ring)) #t)
(define nest '#0=#(#1=(a) #1# #0#))
(check (list (eq? (vector-ref nest 0) (vector-ref nest 1)) (eq? nest (vector-ref nest 2))) '(#t #t))
(check (let ((loop '#0=(#0#))) (eq? loop (car loop))) #t)
(check (let-syntax ((knot (syntax-rules () ((_) '#0=(a #0#)))))
         (let ((inner (cadr (knot)))) (eq? inner (cadr inner))))
       #t)
(check-error (set-car! ring 0))

(check-report)
