;;; A program that defines its own `eval` may still reach the built-in one before that.
(define underlying-eval eval)
(define (eval expression) (list 'mine (underlying-eval expression)))
(write (eval '(+ 1 2)))
(newline)
