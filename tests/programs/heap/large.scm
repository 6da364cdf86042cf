;;; Large objects, floods of stores, and single calls that allocate more than the nursery holds.
;; skip: stress
(import (scheme base) (check))

(define size 600000)
(define slots (make-vector size #f))
(define litter #f)

(define (churn)
  (do ((n 0 (+ n 1))) ((= n 40))
    (set! litter (make-vector 100000 (list n)))))

(define (all-slots? right?)
  (let loop ((index 0))
    (or (= index size)
        (and (right? index (vector-ref slots index)) (loop (+ index 1))))))

;; More stores between two collections than the barrier's buffer holds.
(churn)
(let ((new (list 'new)))
  (do ((index 0 (+ index 1))) ((= index size))
    (vector-set! slots (modulo (* index 7) size) new)))
(churn)
(check (all-slots? (lambda (index value) (equal? value '(new)))) #t)

(do ((index 0 (+ index 1))) ((= index size))
  (vector-set! slots index (list index)))
(churn)
(check (all-slots? (lambda (index value) (equal? value (list index)))) #t)

(check (let ((long (make-list 1000000 (list 'shared))))
         (churn)
         (list (length long) (list-ref long 0) (eq? (list-ref long 0) (list-ref long 999999))))
       '(1000000 (shared) #t))

(check-error (make-vector (expt 2 50)))
(check-error (make-string (expt 2 50)))
(check-error (make-bytevector (expt 2 50)))

(check-report)
