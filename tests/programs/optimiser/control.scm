;;; Continuations and multiple values mean the same where the optimiser has removed them.
(import (scheme base) (check))

(define trail '())
(define (note! event) (set! trail (cons event trail)))

(define (find-first wanted? items)
  (call/cc
   (lambda (return)
     (for-each (lambda (item)
                 (dynamic-wind (lambda () (note! 'in))
                               (lambda () (if (wanted? item) (return item)))
                               (lambda () (note! 'out))))
               items)
     #f)))

(check (find-first even? '(1 2 3)) 2)
(check trail '(out in out in))

;; An early exit leaves a handler behind.
(check (guard (condition (#t (list 'outer condition)))
         (call/cc (lambda (return)
                    (with-exception-handler (lambda (condition) 'inner) (lambda () (return 1)))))
         (raise-continuable 'late))
       '(outer late))

;; A loop that is entered again after its early exit exits again.
(check (let ((again #f) (results '()))
         (let ((found (call/cc
                       (lambda (return)
                         (do ((i 0 (+ i 1))) (#f)
                           (if (= i (call/cc (lambda (k) (if (= i 1) (set! again k)) 2)))
                               (return i)))))))
           (set! results (cons found results))
           (if (null? (cdr results)) (again 1) results)))
       '(1 2))

;; Entering a continuation again does not undo an assignment.
(check (let ((count 0))
         (let ((k (call/cc values)))
           (set! count (+ count 1))
           (if (procedure? k) (k #f) count)))
       2)

(define (split items)
  (if (null? items)
      (values '() '() 0.5)
      (let-values (((left right weight) (split (cdr items))))
        (values (cons (car items) right) left (* weight 1e30)))))

(check (let-values (((left right weight) (split '(1 2 3 4 5)))
                    ((others rest small) (split '())))
         (list left right (> weight 1e149) others rest small))
       '((1 3 5) (2 4) #t () () 0.5))

(define (one-or-two n) (if (odd? n) n (values n n)))
(define (add-both n) (let-values (((a b) (one-or-two n))) (+ a b)))
(check (map add-both '(2 4)) '(4 8))
(check-error (map add-both '(2 3)))

(check-report)
