;;; The procedures that programs call.

(define-record-type <environment>
  (make-environment number)
  environment?
  (number environment-number))

;; The expander holds no pointers, so the objects that it must remember are kept in here.
(define remembered (vector (vector)))

;; Each form is compiled only when those before it have run, so that it sees their definitions.
(define (run forms)
  (cond ((null? forms) (%unspecified))
        ((null? (cdr forms)) ((compile (car forms)) '()))
        (else ((compile (car forms)) '())
              (run (cdr forms)))))

(define eval
  (case-lambda
    ((datum) (eval datum (interaction-environment)))
    ((datum environment)
     (check (environment? environment) "eval: expected an environment" environment)
     (run (%eval (image) remembered datum (environment-number environment))))))

(define (find-environment request)
  (let ((number-and-forms (%environment (image) remembered request)))
    (run (cdr number-and-forms))
    (make-environment (car number-and-forms))))

(define (environment . import-sets)
  (find-environment import-sets))

(define interaction #f)

(define (interaction-environment)
  (unless interaction
    (set! interaction (find-environment 'interaction)))
  interaction)

(define (scheme-report-environment version)
  (check (eqv? version 5) "scheme-report-environment: expected the version 5" version)
  (find-environment 'report))

(define (null-environment version)
  (check (eqv? version 5) "null-environment: expected the version 5" version)
  (find-environment 'null))

(define load
  (case-lambda
    ((file) (load file (interaction-environment)))
    ((file environment)
     (check (string? file) "load: expected a file name" file)
     (check (environment? environment) "load: expected an environment" environment)
     (let ((port (open-input-file file)))
       (let next ()
         ;; A continuation may come back here after the end of the file.
         (when (input-port-open? port)
           (let ((datum (read port)))
             (if (eof-object? datum)
                 (close-port port)
                 (eval datum environment))
             (next))))))))
