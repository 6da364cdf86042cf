;;; Runs the program on standard input with `eval`.

(import (scheme base) (scheme eval) (scheme read))

;; The libraries are those that prelude.scm imports.
(define libraries
  (environment '(scheme base) '(scheme case-lambda) '(scheme complex) '(scheme inexact)
               '(scheme lazy) '(scheme write) '(srfi 4) '(srfi 151)))

;; A body has its definitions first, so each expression becomes one.
(define (as-definition form index)
  (if (and (pair? form) (memq (car form) '(define define-record-type define-values)))
      form
      `(define ,(string->symbol (string-append "form-" (number->string index))) ,form)))

(define (read-definitions index)
  (let ((form (read)))
    (if (eof-object? form)
        '()
        (cons (as-definition form index) (read-definitions (+ index 1))))))

(let ((import-declaration (read)))
  (eval `(let () ,@(read-definitions 0) #t) libraries))
