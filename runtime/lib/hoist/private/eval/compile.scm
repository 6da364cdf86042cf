;;; From a tree of core forms to closures.
;;;
;;; Each node becomes a procedure of the list of local variables, innermost first. A call in tail
;;; position there is a tail call here, and the evaluator's continuation is the program's, so tail
;;; calls and `call/cc` need no work. The variables of one `letrec*` share an element of the list,
;;; a vector called a rib.

(define (compile node)
  (apply (case (car node)
           ((constant) compile-constant)
           ((local) compile-local)
           ((set-local) compile-set-local)
           ((rib) compile-rib)
           ((set-rib) compile-set-rib)
           ((global) compile-global)
           ((set-global) compile-set-global)
           ((if) compile-if)
           ((sequence) compile-sequence)
           ((let) compile-let)
           ((letrec) compile-letrec)
           ((lambda) compile-lambda)
           (else compile-call))
         (cdr node)))

(define (compile-constant value)
  (lambda (locals) value))

(define (drop locals depth)
  (do ((locals locals (cdr locals))
       (depth depth (- depth 1)))
      ((eq? depth 0) locals)))

(define (compile-local depth)
  (case depth
    ((0) (lambda (locals) (car locals)))
    ((1) (lambda (locals) (cadr locals)))
    ((2) (lambda (locals) (caddr locals)))
    ((3) (lambda (locals) (cadddr locals)))
    (else (lambda (locals) (car (drop locals depth))))))

(define (compile-set-local depth expression)
  (let ((value (compile expression)))
    (lambda (locals) (set-car! (drop locals depth) (value locals)))))

(define (compile-rib depth index name)
  (lambda (locals)
    (let ((value (vector-ref (car (drop locals depth)) index)))
      (check (not (eq? value undefined)) "variable used before its definition" name)
      value)))

(define (compile-set-rib depth index expression)
  (let ((value (compile expression)))
    (lambda (locals) (vector-set! (car (drop locals depth)) index (value locals)))))

(define (compile-if test consequent alternative)
  (let ((test (compile test))
        (consequent (compile consequent))
        (alternative (compile alternative)))
    (lambda (locals)
      (if (test locals) (consequent locals) (alternative locals)))))

(define (compile-sequence expressions)
  (let ((first (compile (car expressions))))
    (if (null? (cdr expressions))
        first
        (let ((rest (compile-sequence (cdr expressions))))
          (lambda (locals) (first locals) (rest locals))))))

(define (compile-let expressions body)
  (if (null? expressions)
      (compile body)
      (let ((value (compile (car expressions)))
            (rest (compile-let (cdr expressions) body)))
        (lambda (locals) (rest (cons (value locals) locals))))))

(define (compile-letrec expressions body)
  (let ((count (length expressions))
        (initialisers (map compile expressions))
        (body (compile body)))
    (lambda (outer)
      (let* ((rib (%make-vector count undefined))
             (locals (cons rib outer)))
        (do ((index 0 (+ index 1))
             (initialisers initialisers (cdr initialisers)))
            ((null? initialisers) (body locals))
          (vector-set! rib index ((car initialisers) locals)))))))
