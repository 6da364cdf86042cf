;;; The order, properties and case of characters.
(import (scheme base) (scheme char) (check))

(define (orders predicates . arguments)
  (map (lambda (predicate) (apply predicate arguments)) predicates))

(define exact-orders (list char=? char<? char>? char<=? char>=?))
(define folded-orders (list char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=?))

(check (orders exact-orders #\a #\a) '(#t #f #f #t #t))
(check (orders exact-orders #\Z #\a) '(#f #t #f #t #f))
(check (orders exact-orders #\λ #\b #\a) '(#f #f #t #f #t))
(check (orders exact-orders #\a #\a #\b) '(#f #f #f #t #f))
(check (orders folded-orders #\Z #\a) '(#f #f #t #f #t))
(check (orders folded-orders #\_ #\A) '(#f #t #f #t #f))
(check (orders folded-orders #\Σ #\σ #\ς) '(#t #f #f #t #t))

(for-each (lambda (compare)
            (check-error (compare #\a 97))
            (check-error (compare #\a #\b #\a "a")))
          (append exact-orders folded-orders))

(check (map char? '(#\a "a" 97)) '(#t #f #f))
(check (map char->integer '(#\null #\λ #\x10FFFF)) '(0 955 #x10FFFF))
(check-error (integer->char #xD800))
(check-error (integer->char #x110000))

(define (ascii-with property?)
  (do ((code 127 (- code 1))
       (chars '() (let ((char (integer->char code)))
                    (if (property? char) (cons char chars) chars))))
      ((negative? code) (list->string chars))))

(define capitals "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
(define small-letters "abcdefghijklmnopqrstuvwxyz")

(define (changed-by convert)
  (lambda (char) (not (char=? char (convert char)))))

(check (ascii-with char-alphabetic?) (string-append capitals small-letters))
(check (ascii-with char-upper-case?) capitals)
(check (ascii-with char-lower-case?) small-letters)
(check (ascii-with char-numeric?) "0123456789")
(check (ascii-with digit-value) "0123456789")
(check (ascii-with char-whitespace?) "\t\n\xB;\xC;\r ")
(check (ascii-with (changed-by char-upcase)) small-letters)
(check (ascii-with (changed-by char-downcase)) capitals)
(check (ascii-with (changed-by char-foldcase)) capitals)
(check (string-map char-upcase small-letters) capitals)
(check (string-map char-downcase capitals) small-letters)

(define properties
  (list char-alphabetic? char-upper-case? char-lower-case? char-numeric? char-whitespace?))

(check (orders properties #\Λ) '(#t #t #f #f #f))
(check (orders properties #\ª) '(#t #f #t #f #f))
(check (orders properties #\ǅ) '(#t #f #f #f #f))
(check (orders properties #\語) '(#t #f #f #f #f))
(check (orders properties #\x0664) '(#f #f #f #t #f))
(check (orders properties #\²) '(#f #f #f #f #f))
(check (orders properties #\x00A0) '(#f #f #f #f #t))
(check (orders properties #\x200B) '(#f #f #f #f #f))

;; The mathematical digits are five runs in a row.
(check (map digit-value '(#\7 #\x0660 #\x0669 #\x0AEA #\x1D7CE #\x1D7D8 #\x1D7FF #\½ #\Ⅳ))
       '(7 0 9 4 0 0 9 #f #f))

(define cases (list char-upcase char-downcase char-foldcase))

(check (orders cases #\é) '(#\É #\é #\é))
(check (orders cases #\ß) '(#\ß #\ß #\ß))
(check (orders cases #\ς) '(#\Σ #\ς #\σ))
(check (orders cases #\ǅ) '(#\Ǆ #\ǆ #\ǆ))
(check (orders cases #\x10400) '(#\x10400 #\x10428 #\x10428))

(for-each (lambda (procedure) (check-error (procedure "a")))
          (cons digit-value (append properties cases)))

(check-report)
