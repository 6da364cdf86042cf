;; flags: --std r4rs
;;; R4RS: folded symbols, the older number syntax, and literals that may be changed.

(DEFINE (Show . Items)
  (write items)
  (newline))

(show 'MixedCase (symbol->string 'MixedCase) (eq? 'abc 'ABC) #\SPACE #\A "Kept")
(show 12## 1.5s1 1.5F1 1.5d1 1.5L1 (string->number "1#.#"))
(show (real? -2.5+0.0i) (rational? 2.5+0.0i) (integer? 2.0+0.0i))
(show (exact->inexact 1/4) (inexact->exact .25) (force (delay (list-tail '(a b) 1))))

(define literal '(a b c))
(set-car! literal 'z)
(show literal)

(call-with-output-file "data" (lambda (port) (display "(Folded #\\NEWLINE)" port)))
(show (call-with-input-file "data" read))

(call-with-output-file "more.scm" (lambda (port) (write '(define loaded (cadr literal)) port)))
(define loaded #f)
(load "more.scm")
(show loaded)
