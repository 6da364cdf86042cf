;;; call/cc: escapes, re-entry, generators and multiple values.
(import (scheme base) (check))

(check (call/cc (lambda (k) (+ 1 (k 42)))) 42)
(check (+ 1 (call-with-current-continuation (lambda (k) 2))) 3)
(check (call/cc procedure?) #t)
(check (call-with-values (lambda () (call/cc (lambda (k) (k)))) list) '())
(check (call-with-values (lambda () (call/cc (lambda (k) (k 1 2 3)))) list) '(1 2 3))
(check (call-with-values (lambda () (call/cc (lambda (k) (apply k (make-list 300 1))))) +) 300)
(check (((call/cc call/cc) (lambda (x) x)) 'again) 'again)
(check-error (call/cc 5))

;; Re-entry must not undo an assignment.
(check (let ((k #f) (count 0) (seen '()))
         (let ((value (call/cc (lambda (here) (set! k here) 0))))
           (set! seen (cons value seen))
           (set! count (+ count 1))
           (if (< count 4) (k (* count 10)) (reverse seen))))
       '(0 10 20 30))

;; Each frame keeps a pointer, a fixnum and a float. The depths cross every size of chunk.
(define (descend depth bottom)
  (if (= depth 0)
      (call/cc bottom)
      (let ((cell (list depth))
            (half (* 0.5 depth)))
        (+ (descend (- depth 1) bottom) (car cell) (exact (* 2.0 half))))))

(define (sums-on-return depth)
  (let ((k #f) (sums '()))
    (let ((sum (descend depth (lambda (here) (set! k here) 0))))
      (set! sums (cons (- sum (* depth (+ depth 1))) sums))
      (if (< (length sums) 3) (k (length sums)) sums))))

(check (map sums-on-return '(0 1 2 5 9 40 700 5000)) (make-list 8 '(2 1 0)))

;; A capture at each level on the way down, and another on the way up.
(define (capture-both-ways depth)
  (if (= depth 0)
      0
      (let ((below (call/cc (lambda (k) (capture-both-ways (- depth 1))))))
        (+ below (call/cc (lambda (k) (k 1)))))))

(check (capture-both-ways 3000) 3000)

(define (leaves tree)
  (define return #f)
  (define (walk tree)
    (cond ((pair? tree) (walk (car tree)) (walk (cdr tree)))
          ((null? tree))
          (else (call/cc (lambda (rest) (set! next (lambda () (rest #f))) (return tree))))))
  (define (next)
    (walk tree)
    (return (eof-object)))
  (lambda () (call/cc (lambda (k) (set! return k) (next)))))

(define (same-fringe? left right)
  (let ((left (leaves left)) (right (leaves right)))
    (let loop ()
      (let* ((a (left)) (b (right)))
        (and (eqv? a b) (or (eof-object? a) (loop)))))))

(check (same-fringe? '((1 2) (3 (4 5))) '(1 (2 3 4) ((5)))) #t)
(check (same-fringe? '((1 2) (3 (4 5))) '(1 (2 3 4) ((6)))) #f)

;; Backtracking enters the same frames many times.
(define (pythagorean-triples limit)
  (let ((choices '()) (found '()))
    (define (between low high)
      (if (and (< low high) (call/cc (lambda (k) (set! choices (cons k choices)) #f)))
          (between (+ low 1) high)
          low))
    (let* ((a (between 1 limit)) (b (between a limit)) (c (between b limit)))
      (when (= (+ (* a a) (* b b)) (* c c))
        (set! found (cons (list a b c) found)))
      (if (null? choices)
          (reverse found)
          (let ((choice (car choices)))
            (set! choices (cdr choices))
            (choice #t))))))

(check (pythagorean-triples 13) '((3 4 5) (5 12 13) (6 8 10)))

(check-report)
