;;; Floats in mutable records: a cluster of stars moves under gravity.

(import (scheme base) (scheme inexact) (scheme read) (scheme write))

(include "common/random.scm")
(include "common/report.scm")

(define-record-type star
  (make-star mass x y z vx vy vz)
  star?
  (mass mass)
  (x x-of set-x!)
  (y y-of set-y!)
  (z z-of set-z!)
  (vx vx-of set-vx!)
  (vy vy-of set-vy!)
  (vz vz-of set-vz!))

;; Keeps the force finite when two stars pass close by.
(define softening 0.05)

(define (random-star index)
  (let ((coordinates (tabulate 6 (lambda (i) (/ (- (random-below 2000) 1000) 1000.0)))))
    (apply make-star (/ 1.0 (+ index 1)) (vector->list coordinates))))

(define (for-each-pair visit stars)
  (unless (null? stars)
    (for-each (lambda (other) (visit (car stars) other)) (cdr stars))
    (for-each-pair visit (cdr stars))))

(define (separation a b)
  (let ((dx (- (x-of b) (x-of a)))
        (dy (- (y-of b) (y-of a)))
        (dz (- (z-of b) (z-of a))))
    (values dx dy dz (sqrt (+ (* dx dx) (* dy dy) (* dz dz) softening)))))

(define (kick! star scale dx dy dz)
  (set-vx! star (+ (vx-of star) (* scale dx)))
  (set-vy! star (+ (vy-of star) (* scale dy)))
  (set-vz! star (+ (vz-of star) (* scale dz))))

(define (advance! stars dt)
  (for-each-pair (lambda (a b)
                   (let*-values (((dx dy dz distance) (separation a b))
                                 ((pull) (/ dt (* distance (square distance)))))
                     (kick! a (* pull (mass b)) dx dy dz)
                     (kick! b (- (* pull (mass a))) dx dy dz)))
                 stars)
  (for-each (lambda (star)
              (set-x! star (+ (x-of star) (* dt (vx-of star))))
              (set-y! star (+ (y-of star) (* dt (vy-of star))))
              (set-z! star (+ (z-of star) (* dt (vz-of star)))))
            stars))

(define (energy stars)
  (let ((total 0.0))
    (for-each (lambda (star)
                (let ((speed (+ (square (vx-of star)) (square (vy-of star)) (square (vz-of star)))))
                  (set! total (+ total (* 0.5 (mass star) speed)))))
              stars)
    (for-each-pair (lambda (a b)
                     (let-values (((dx dy dz distance) (separation a b)))
                       (set! total (- total (/ (* (mass a) (mass b)) distance)))))
                   stars)
    total))

(let ((stars (vector->list (tabulate 12 random-star))))
  (report "energy before" (millionths (energy stars)))
  (do ((steps (read) (- steps 1)))
      ((= steps 0))
    (advance! stars 0.0001))
  (report "energy after" (millionths (energy stars)))
  (report "position" (millionths (x-of (car stars)))))
