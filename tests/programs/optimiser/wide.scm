;;; Calls, closures and frames with more variables than any buffer or register file holds.
(import (scheme base) (scheme case-lambda) (check))

;; (with-names (mark ...) (macro operand ...) name ...) doubles the names once for each mark, and
;; passes them to the macro.
(define-syntax with-names
  (syntax-rules ()
    ((_ () (macro operand ...) name ...) (macro operand ... name ...))
    ((_ (mark . marks) use name ...) (add-names (name ...) marks use name ...))))

(define-syntax add-names
  (syntax-rules ()
    ((_ () marks use name ...) (with-names marks use name ...))
    ((_ (one . more) marks use name ...) (add-names more marks use fresh name ...))))

(define counter 0)
(define (next!)
  (set! counter (+ counter 1))
  counter)

(define (count-to limit)
  (do ((n limit (- n 1))
       (numbers '() (cons n numbers)))
      ((= n 0) numbers)))

(define-syntax lister
  (syntax-rules ()
    ((_ name ...) (case-lambda
                    ((name ...) (list name ...))
                    ((name ... . rest) rest)))))

(define take-128 (with-names (* * * * * * *) (lister) first))
(check (apply take-128 (count-to 128)) (count-to 128))
(check (apply take-128 (count-to 130)) '(129 130))
(check-error (apply take-128 (count-to 127)))

;; Each variable is live across the calls that make all those after it.
(define-syntax bind-all
  (syntax-rules ()
    ((_ between name ...)
     (let* ((name (next!)) ...)
       between
       (lambda () (list name ...))))))

(define again #f)
(define (remember-512)
  (with-names (* * * * * * * * *) (bind-all (call/cc (lambda (k) (set! again k)))) first))

(check (let ((recall (remember-512)))
         (when again
           (let ((k again))
             (set! again #f)
             (k #f)))
         (recall))
       (count-to 512))

(check-report)
