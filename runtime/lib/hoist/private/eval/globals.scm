;;; Top-level variables, which the expander numbers. Those of the compiled program come first.

;; A variable of the compiled program has `accessors`, a pair of procedures that read and write it.
;; Any other variable keeps its value here.
(define-record-type global
  (make-global name value accessors)
  global?
  (name global-name)
  (value global-value set-global-value!)
  (accessors global-accessors))

;; The value of a variable until its definition has run.
(define undefined (list 'undefined))

(define globals (vector))

(define (find-global index name)
  (when (>= index (vector-length globals))
    (let ((larger (%make-vector (* 2 (+ index 1)) #f)))
      (do ((i 0 (+ i 1)))
          ((= i (vector-length globals)))
        (vector-set! larger i (vector-ref globals i)))
      (set! globals larger)))
  (or (vector-ref globals index)
      (let ((global (new-global (+ index 1) name)))
        (vector-set! globals index global)
        global)))

(define (new-global slot name)
  (let ((contents (if (< slot (vector-length (image)))
                      (vector-ref (image) slot)
                      undefined)))
    (if (or (procedure? contents) (eq? contents undefined))
        (make-global name contents #f)
        (make-global name undefined contents))))

(define (compile-global index name)
  (let ((global (find-global index name)))
    (if (global-accessors global)
        (let ((get (car (global-accessors global))))
          (lambda (locals) (get)))
        (lambda (locals) (defined-value global)))))

(define (defined-value global)
  (let ((value (global-value global)))
    (check (not (eq? value undefined)) "unbound variable" (global-name global))
    value))

(define (compile-set-global index name expression)
  (let ((global (find-global index name))
        (value (compile expression)))
    (if (global-accessors global)
        (let ((set (cdr (global-accessors global))))
          (lambda (locals) (set (value locals))))
        (lambda (locals) (set-global-value! global (value locals))))))
