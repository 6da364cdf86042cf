;;; apply, rest lists and multiple values, on both sides of what the argument buffer holds.
(import (scheme base) (check))

(define (numbers count)
  (do ((n count (- n 1))
       (result '() (cons n result)))
      ((= n 0) result)))

(define samples (map numbers '(0 1 4 5 119 120 121 122 1000)))

(define (rebuild-each rebuild)
  (map rebuild samples))

(check (rebuild-each (lambda (items) (apply (lambda all all) items))) samples)
(check (rebuild-each (lambda (items) (apply (lambda (a b . rest) rest) 'a 'b items))) samples)
(check (rebuild-each (lambda (items) (call-with-values (lambda () (apply values items)) list)))
       samples)

;; A rest list is new, so changing it leaves the applied list alone.
(check (let ((items (numbers 200)))
         (apply (lambda all (list-set! all 199 'changed)) items)
         (list-ref items 199))
       200)

(check-error (apply list '(1 . 2)))
(check-error (apply list (append (numbers 200) 'end)))
(check-error (let ((cycle (list 1 2 3)))
               (set-cdr! (cddr cycle) cycle)
               (apply list cycle)))

(check-report)
