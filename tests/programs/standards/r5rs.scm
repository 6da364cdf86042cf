;; flags: --std r5rs
;;; R5RS: macros, multiple values, dynamic-wind and eval, all with folded symbols.

(define-syntax Show
  (syntax-rules ()
    ((_ item ...) (begin (write (list item ...)) (newline)))))

(show (call-with-values (lambda () (values 1 2)) cons))
(show (eval '(LET ((X 20)) (+ x 1)) (scheme-report-environment 5)))
(show (eval '(if #f 'yes 'no) (null-environment 5)))
(show (call-with-current-continuation
       (lambda (leave)
         (dynamic-wind (lambda () (show 'in))
                       (lambda () (leave 'left))
                       (lambda () (show 'out))))))
