;;; Single tests. Each form hands `run-test` a procedure that judges it and notes what it saw.

(define (run-test name location form judge)
  (let ((runner (test-runner-get)))
    (start-result! runner name location)
    (test-result-set! runner 'source-form form)
    (unless (equal? name "")
      (test-result-set! runner 'test-name name))
    (let* ((selected? (matches-all? runner (runner-selection runner)))
           (skip? (or (matches-any? runner (runner-to-skip runner)) (not selected?)))
           (xfail? (matches-any? runner (runner-to-fail runner))))
      (when (or skip? xfail?)
        (test-result-set! runner 'result-kind (if skip? 'skip 'xfail)))
      ((test-runner-on-test-begin runner) runner)
      (count-result! runner (cond (skip? 'skip)
                                  ((passes? runner judge) (if xfail? 'xpass 'pass))
                                  (else (if xfail? 'xfail 'fail))))
      ((test-runner-on-test-end runner) runner))))

(define (passes? runner judge)
  (guard (condition (#t (note! runner 'actual-error condition) #f))
    (judge runner)))

(define (note! runner property value)
  (test-result-set! runner property value)
  value)

(define-syntax test-case
  (syntax-rules ()
    ((_ name form (runner) verdict)
     (run-test name (%source-location) 'form (lambda (runner) verdict)))))

;; Defines a form whose first operand, the name of the test, is optional.
(define-syntax define-test-form
  (syntax-rules ()
    ((_ (keyword operand ...) (runner) verdict)
     (define-syntax keyword
       (syntax-rules ()
         ((_ operand ...) (test-case "" (keyword operand ...) (runner) verdict))
         ((_ name operand ...) (test-case name (keyword name operand ...) (runner) verdict)))))))

(define-test-form (test-assert expression) (runner)
  (note! runner 'actual-value expression))

(define-syntax compare
  (syntax-rules ()
    ((_ runner same? expected expression)
     (let* ((wanted (note! runner 'expected-value expected))
            (got (note! runner 'actual-value expression)))
       (same? wanted got)))))

(define-test-form (test-eq expected expression) (runner)
  (compare runner eq? expected expression))

(define-test-form (test-eqv expected expression) (runner)
  (compare runner eqv? expected expression))

(define-test-form (test-equal expected expression) (runner)
  (compare runner equal? expected expression))

(define (within tolerance)
  (lambda (wanted got) (<= (- wanted tolerance) got (+ wanted tolerance))))

(define-test-form (test-approximate expected expression tolerance) (runner)
  (compare runner (within tolerance) expected expression))

;; A procedure as the type of error is a predicate for what is raised. Any other accepts all.
(define (raises? runner type thunk)
  (note! runner 'expected-error type)
  (guard (condition (#t (note! runner 'actual-error condition)
                        (or (not (procedure? type)) (type condition))))
    (call-with-values thunk
      (lambda results
        (note! runner 'actual-value (if (= (length results) 1) (car results) results))
        #f))))

(define-syntax error-case
  (syntax-rules ()
    ((_ name form type expression)
     (test-case name form (runner) (raises? runner type (lambda () expression))))))

(define-syntax test-error
  (syntax-rules ()
    ((_ expression) (error-case "" (test-error expression) #t expression))
    ((_ type expression) (error-case "" (test-error type expression) type expression))
    ((_ name type expression) (error-case name (test-error name type expression) type expression))))

(define (test-read-eval-string text)
  (let* ((port (open-input-string text))
         (form (read port)))
    (when (or (eof-object? form) (not (eof-object? (read-char port))))
      (fail 'test-read-eval-string "expected exactly one datum" text))
    (eval form (interaction-environment))))
