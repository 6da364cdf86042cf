;;; From tokens to a tree, by recursive descent. A tree is a number or (operator left right).
(define-library (calculator parse)
  (export parse)
  (import (scheme base))
  (begin
    (define (parse tokens)
      ;; Consumes and returns the next token, if it is acceptable.
      (define (accept acceptable?)
        (and (pair? tokens)
             (acceptable? (car tokens))
             (let ((token (car tokens)))
               (set! tokens (cdr tokens))
               token)))

      (define (accept-one-of . characters)
        (accept (lambda (token) (memv token characters))))

      (define (chain operand . operators)
        (let loop ((left (operand)))
          (let ((operator (apply accept-one-of operators)))
            (if operator
                (loop (list operator left (operand)))
                left))))

      (define (sum) (chain product #\+ #\-))

      (define (product) (chain power #\* #\/))

      (define (power)
        (let ((base (atom)))
          (if (accept-one-of #\^)
              (list #\^ base (power))
              base)))

      (define (atom)
        (cond ((accept number?))
              ((accept-one-of #\-) (list #\- 0 (power)))
              ((accept-one-of #\()
               (let ((tree (sum)))
                 (if (accept-one-of #\)) tree (error "expected a closing parenthesis"))))
              (else (error "expected a number"))))

      (let ((tree (sum)))
        (if (null? tokens) tree (error "expected an operator"))))))
