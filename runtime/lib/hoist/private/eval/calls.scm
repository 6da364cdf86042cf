;;; Procedures and calls. An evaluated procedure is an ordinary closure.

;; A clause is a list of the number of required parameters, whether there is a rest parameter,
;; and the body.
(define (compile-lambda name clauses)
  (let* ((clauses (map (lambda (clause) (list (car clause) (cadr clause) (compile (caddr clause))))
                       clauses))
         (count (and (pair? clauses) (not (cadr (car clauses))) (caar clauses)))
         (body (and count (caddr (car clauses)))))
    ;; Only the first clause has a fast path.
    (define-syntax maker
      (syntax-rules ()
        ((_ outer (parameters locals) ...)
         (lambda (outer)
           (let ((evaluated
                  (case-lambda
                    (parameters (body locals))
                    ...
                    (arguments (enter name clauses arguments outer)))))
             evaluated)))))
    (case count
      ((0) (maker outer (() outer)))
      ((1) (maker outer ((a) (cons a outer))))
      ((2) (maker outer ((a b) (cons b (cons a outer)))))
      ((3) (maker outer ((a b c) (cons c (cons b (cons a outer))))))
      ((4) (maker outer ((a b c d) (cons d (cons c (cons b (cons a outer)))))))
      (else (maker outer)))))

;; Runs the first clause that takes these arguments.
(define (enter name clauses arguments outer)
  (check (pair? clauses) "wrong number of arguments in the call" (cons name arguments))
  (let ((has-rest? (cadr (car clauses)))
        (body (caddr (car clauses))))
    (let bind ((required (caar clauses)) (rest arguments) (locals outer))
      (cond ((and (> required 0) (pair? rest))
             (bind (- required 1) (cdr rest) (cons (car rest) locals)))
            ((and (= required 0) has-rest?) (body (cons rest locals)))
            ((and (= required 0) (null? rest)) (body locals))
            (else (enter name (cdr clauses) arguments outer))))))

(define (compile-call operator operands)
  (let ((global (and (eq? (car operator) 'global) (apply find-global (cdr operator))))
        (operator (compile operator))
        (operands (map compile operands)))
    ;; Gives a closure that binds `procedure`, then each operand's value, and does `call`.
    (define-syntax caller
      (syntax-rules ()
        ((_ locals (procedure value) (operand ...) call)
         (let-values (((operand ...) (apply values operands)))
           (lambda (locals)
             (let* ((procedure value) (operand (operand locals)) ...)
               call))))))
    ;; If the operator is now one of the primitives, it is done inline for as long as it stays so.
    (define-syntax inline-caller
      (syntax-rules ()
        ((_ (operand ...) primitive ...)
         (cond ((and global (eq? (global-value global) primitive))
                (caller locals (procedure (global-value global)) (operand ...)
                        (if (eq? procedure primitive)
                            (primitive operand ...)
                            (procedure operand ...))))
               ...
               (else (caller locals (procedure (operator locals)) (operand ...)
                             (procedure operand ...)))))))
    (case (length operands)
      ((0) (lambda (locals) ((operator locals))))
      ((1) (inline-caller (a) car cdr cadr not null? pair?))
      ((2) (inline-caller (a b) + - * = < > <= >= cons eq? eqv? vector-ref))
      ((3) (inline-caller (a b c) vector-set!))
      ((4) (inline-caller (a b c d)))
      (else (lambda (locals)
              (let ((procedure (operator locals)))
                (apply procedure (map (lambda (operand) (operand locals)) operands))))))))
