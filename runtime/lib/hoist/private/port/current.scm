;;; The standard ports, and the parameters that start out with them.

(define (port? object) (%port? object))

(define standard-input (%standard-port 0))
(define standard-output (%standard-port 1))
(define standard-error (%standard-port 2))

(define-syntax port-parameter
  (syntax-rules ()
    ((_ initial suitable? message)
     (make-parameter initial
                     (lambda (port)
                       (check (suitable? port) message port)
                       port)))))

(define current-input-port
  (port-parameter standard-input input-port? "current-input-port: expected an input port"))

(define current-output-port
  (port-parameter standard-output output-port? "current-output-port: expected an output port"))

(define current-error-port
  (port-parameter standard-error output-port? "current-error-port: expected an output port"))

;; The values of two of the parameters, without the call.
(define input-cell (parameter-cell current-input-port))
(define output-cell (parameter-cell current-output-port))
(define (current-input) (cell-value input-cell))
(define (current-output) (cell-value output-cell))

(define (call-with-port port procedure)
  (check (port? port) "call-with-port: expected a port" port)
  (check (procedure? procedure) "call-with-port: expected a procedure" procedure)
  ;; Several values travel as one object, so this passes on any number of them.
  (let ((results (procedure port)))
    (close-port port)
    results))
