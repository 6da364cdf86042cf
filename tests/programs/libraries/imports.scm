;;; Libraries in files and at the head of the program, and every kind of import set.
(define-library (user)
  (export seen (rename string-map srfi-string-map))
  (import (scheme base) (only (srfi 13) string-map) (counter 1) (later))
  (begin (define seen (list count from-later))))

(define-library (later)
  (export from-later)
  (import (only (scheme base) define cond quote))
  (begin (define from-later (cond (#f 'no) (else 'later)))))

(define-library (unused)
  (import (scheme base))
  (begin (error "a library that nothing imports must not run")))

(cond-expand
 (hoist (import (except (rename (scheme base) (else otherwise) (car cdr) (cdr car)) vector))))
(import (srfi 13) (scheme char) (check) (user) (counter 1)
        (prefix (only (shapes area) rectangle-area square-area) shape:))

(check (list (shape:square-area 3) (shape:rectangle-area 2 5)) '(9 10))
(check (cond (#f 1) (otherwise (car '(1 . 2)))) 2)

;; A library runs once, and its importers see its variables change.
(check seen '(1 later))
(check (begin (step!) count) 2)
(check (begin (reset!) count) 0)

;; Where a SRFI differs from R7RS-small it wins, in either order of import.
(check (eq? string-map srfi-string-map) #t)
(check (string-upcase "abc" 1) "BC")

;; A definition shadows an import, which serves until the definition has run.
(define (describe) (length '(a b)))
(check (describe) 2)
(define (length items) 'mine)
(check (describe) 'mine)
(define (use-later) (unless 1 2))
(define (unless a b) (+ a b))
(check (use-later) 3)

(check (let () (include "shapes/local.scm") included) 'here)

(check-report)
