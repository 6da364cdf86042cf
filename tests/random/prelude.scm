(import (scheme base) (scheme case-lambda) (scheme complex) (scheme inexact) (scheme lazy)
        (scheme write) (srfi 4) (srfi 151))

(define-record-type point
  (make-point x y)
  point?
  (x point-x set-point-x!)
  (y point-y))

(define setting (make-parameter 1))

;; Gives x, by a route along which the compiler loses its value and its type.
(define zero (string->number "0"))
(define (opaque x)
  (car (list-tail (list x) zero)))

;; Cuts a product down, as squaring in a loop would fill the memory.
(define (tame x)
  (cond ((inexact? x) x)
        ((exact-integer? x) (remainder x 1361129467683753853853498429727072845819))
        ((and (real? x) (< (denominator x) 1000) (< -1e30 x 1e30)) x)
        (else (inexact x))))

(define (few items)
  (if (> (length items) 4)
      (list-tail items (- (length items) 4))
      items))

;; Error objects all look alike, since either of two failing operands may be the one to fail.
(define (summary x depth)
  (define (inner x)
    (summary x (- depth 1)))
  (cond ((= depth 0) 'deep)
        ((error-object? x) 'error)
        ((procedure? x) 'procedure)
        ((and (exact-integer? x) (not (< -1e90 x 1e90))) (list 'huge (remainder x 1000000007)))
        ((pair? x) (cons (inner (car x)) (inner (cdr x))))
        ((vector? x) (vector-map inner x))
        ((f64vector? x) (cons 'floats (f64vector->list x)))
        ((point? x) (list 'point (inner (point-x x)) (inner (point-y x))))
        (else x)))

(define notes-left 0)

(define (note x)
  (when (> notes-left 0)
    (set! notes-left (- notes-left 1))
    (write (summary x 8))
    (write-char #\space))
  x)

;; A continuation that any code may enter again, a few times.
(define remembered #f)
(define returns-left 0)

(define (remember! continuation)
  (set! remembered continuation))

(define (return-again value)
  (when (and remembered (> returns-left 0))
    (set! returns-left (- returns-left 1))
    (remembered value)))

;; Prints a line: what the thunk noted, and how it ended.
(define (observe thunk)
  (set! notes-left 40)
  (set! returns-left 3)
  (set! remembered #f)
  (let ((outcome (guard (problem (else (list 'raised problem)))
                   (list 'value (thunk)))))
    (write (summary outcome 10))
    (newline)))
