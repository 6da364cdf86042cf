;;; `define-record-type`.
(import (scheme base) (check))

(define-record-type <point> (make-point y x) point? (x point-x set-point-x!) (y point-y) (tag tag))
(define point (make-point 2 1))
(set-point-x! point 10)
(check (list (point-x point) (point-y point) (tag point)) '(10 2 #f))
(check (map point? (list point (vector 1 2) <point>)) '(#t #f #f))
(check (guard (error (#t (error-object-message error))) (point-x (string->symbol "no")))
       "point-x: expected a point")

;; The constructor may share the type's name, or stand alone to take every field.
(define-record-type node node node? (left left) (right right))
(check (right (node 1 2)) 2)
(check-error (set-point-x! (node 1 2) 0))

;; Each evaluation makes a new type.
(define (new-type)
  (define-record-type thing (make) is?)
  (cons make is?))
(check (let ((one (new-type)) (other (new-type)))
         (list ((cdr one) ((car one))) ((cdr one) ((car other)))))
       '(#t #f))

(check-report)
