;;; A file without `import` may change any name, and the changes take effect in order.
(define (show . items) (write items) (newline))

(define (size n) (abs n))
(show (size -1))
(define (abs n) 'redefined)
(show (size -1))

(define (first pair) (car pair))
(show (first '(1 . 2)))
(set! car cdr)
(show (first '(1 . 2)) (map - '(1 2)))

(define standard-output current-output-port)
(define (current-output-port) 'mine)
(show (output-port? (standard-output)) (current-output-port))

(define (total items) (if (null? items) 0 (+ (square (length items)) (total (cdr items)))))
(define (square n) (* n n n))
(show (total '(a b)))

(define-syntax version (syntax-rules () ((_) 1)))
(define (early) (version))
(define-syntax version (syntax-rules () ((_) 2)))
(show (early) (version))
(define (version) 3)
(show (early) (version))

(show (when #t 'syntax))
(define (when test value) 'procedure)
(show (when #f 1))

(define literal '(1 2))
(set-cdr! literal 3)
(show literal)
