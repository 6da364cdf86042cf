;; flags: --std ieee
;;; IEEE 1178: redefining a built-in procedure changes no other.

(define (show . items)
  (write items)
  (newline))

(define (second-of list) (car (cdr list)))
(show (second-of '(1 2 3)))

(set! car cdr)
(define (equal? a b) 'never)
(define length vector-length)

(show (second-of '(1 2 3)) (cadr '(1 2 3)) (map - '(1 2)))
(show (equal? 1 1) (member "b" '("a" "b")) (length '#(1 2)) (list->vector '(1 2)))

;; Later reports gave these names a meaning, and here they have none.
(define (when error guard) (list error guard))
(show (when 1 2))
