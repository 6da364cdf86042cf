;;; A file without `import` sees every library of R7RS-small, and may change its literals.

(define (show . items)
  (write items)
  (newline))

(show 'Case (char-upcase #\a) (cadddr '(1 2 3 4)) (real-part 1+2i) (exact (sqrt 16.0)))
(show ((case-lambda ((a) 'one) ((a b) 'two)) 1 2) (force (make-promise 1)) (exact->inexact 1/2))
(show (read (open-input-string "(Datum)")) (file-exists? "absent") (pair? (command-line)))
(show (real? 2.5+0.0i) (integer? 2.0+0.0i) (exact-integer? (current-jiffy)))

(define text "abc")
(string-set! text 0 #\x)
(show text)
