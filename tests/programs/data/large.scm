;; skip: stress
;;; Lists a million long, and data a million deep.
(import (scheme base) (check))

(define size 1000000)

(define numbers
  (do ((index size (- index 1))
       (list '() (cons (- index 1) list)))
      ((zero? index) list)))

(define (last list) (list-ref list (- (length list) 1)))

(check (list? numbers) #t)
(check (length (append numbers numbers)) (* 2 size))
(check (length `(,@numbers end)) (+ size 1))
(check (car (reverse numbers)) (- size 1))
(check (equal? (list-copy numbers) numbers) #t)
(check (last (list-copy numbers 1 (- size 1))) (- size 2))
(check (last (map - numbers)) (- 1 size))
(check (last (map + numbers numbers)) (* 2 (- size 1)))
(check (last (map + numbers numbers numbers)) (* 3 (- size 1)))
(check (memv (- size 1) numbers) (list (- size 1)))
(check (assv size (map list numbers)) #f)
(check (equal? (vector->list (vector-map - (list->vector numbers))) (map - numbers)) #t)
(check (length (apply append (map list numbers))) size)
(check (string-length (apply string-append (make-list size "ab"))) (* 2 size))

;; A long way in, and a long way round.
(define (lasso)
  (let ((copy (list-copy numbers)))
    (set-cdr! (list-tail copy (- size 1)) (list-tail copy (quotient size 3)))
    copy))

(define (fails? procedure)
  (guard (condition (else (error-object? condition)))
    (procedure (lasso))
    #f))

(check (list? (lasso)) #f)
(check (equal? (lasso) (lasso)) #t)
(check (map fails? (list length reverse list-copy list->vector
                         (lambda (list) (map - list))
                         (lambda (list) (memq 'absent list))))
       (make-list 6 #t))

(define (nest wrap core)
  (do ((depth 0 (+ depth 1))
       (nested core (wrap nested)))
      ((= depth size) nested)))

(check (equal? (nest list 'core) (nest list 'core)) #t)
(check (equal? (nest list 'core) (nest list 'other)) #f)
(check (equal? (nest vector "core") (nest vector "core")) #t)
(check (equal? (nest vector "core") (nest vector "other")) #f)

(check-report)
