;;; Symbols and lists: a tree-walking interpreter for a small Lisp runs a program from the input.

(import (scheme base) (scheme cxr) (scheme read) (scheme write))

(include "common/report.scm")

(define-record-type closure
  (make-closure parameters body environment)
  closure?
  (parameters closure-parameters)
  (body closure-body)
  (environment closure-environment))

;; An environment is a list of association lists, innermost first.
(define (locate name environment)
  (cond ((null? environment) (error "unbound variable" name))
        ((assq name (car environment)))
        (else (locate name (cdr environment)))))

(define (let->call bindings body)
  `((lambda ,(map car bindings) ,@body) ,@(map cadr bindings)))

(define (evaluate form environment)
  (cond ((symbol? form) (cdr (locate form environment)))
        ((pair? form)
         (case (car form)
           ((quote) (cadr form))
           ((if) (evaluate (if (evaluate (cadr form) environment) (caddr form) (cadddr form))
                           environment))
           ((lambda) (make-closure (cadr form) (cddr form) environment))
           ((define) (let ((value (evaluate (caddr form) environment)))
                       (set-car! environment (cons (cons (cadr form) value) (car environment)))))
           ((set!) (set-cdr! (locate (cadr form) environment) (evaluate (caddr form) environment)))
           ((begin) (evaluate-body (cdr form) environment))
           ((let) (evaluate (let->call (cadr form) (cddr form)) environment))
           (else (invoke (evaluate (car form) environment)
                         (map (lambda (operand) (evaluate operand environment)) (cdr form))))))
        (else form)))

(define (evaluate-body forms environment)
  (cond ((null? (cdr forms)) (evaluate (car forms) environment))
        (else (evaluate (car forms) environment)
              (evaluate-body (cdr forms) environment))))

(define (invoke procedure arguments)
  (if (closure? procedure)
      (evaluate-body (closure-body procedure)
                     (cons (map cons (closure-parameters procedure) arguments)
                           (closure-environment procedure)))
      (apply procedure arguments)))

(define primitives
  `((+ . ,+) (- . ,-) (* . ,*) (= . ,=) (< . ,<) (remainder . ,remainder)
    (cons . ,cons) (car . ,car) (cdr . ,cdr) (null? . ,null?) (list . ,list)))

(report "value" (evaluate (read) (list '() primitives)))
