;;; Values in deep frames stay right while the stack grows, shrinks, and is moved to the heap.
;; skip: stress
(import (scheme base) (check))

(define (cells count bottom)
  (if (= count 0)
      (bottom)
      (let* ((cell (list count))
             (rest (cells (- count 1) bottom)))
        (cons cell rest))))

(define (descending? cells count)
  (if (null? cells)
      (= count 0)
      (and (equal? (car cells) (list count)) (descending? (cdr cells) (- count 1)))))

(check (descending? (cells 1000000 list) 1000000) #t)

(check (let ((k #f) (returns 0))
         (let ((result (cells 500000 (lambda () (call/cc (lambda (here) (set! k here) '()))))))
           (set! returns (+ returns 1))
           (and (descending? result 500000) (or (= returns 3) (k '())))))
       #t)

;; Part of the stack is rewritten many times above a part that never changes.
(define (bounce times)
  (cond ((= times 0) '())
        ((descending? (cells (* times 997) list) (* times 997)) (bounce (- times 1)))
        (else '(wrong))))

(check (descending? (cells 100000 (lambda () (bounce 40))) 100000) #t)

(check-report)
