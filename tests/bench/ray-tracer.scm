;;; Floats in short-lived records: shadows and reflections among a ring of spheres.

(import (scheme base) (scheme inexact) (scheme read) (scheme write))

(include "common/report.scm")

(define-record-type point
  (make-point x y z)
  point?
  (x point-x)
  (y point-y)
  (z point-z))

(define-record-type sphere
  (make-sphere centre radius shade mirror)
  sphere?
  (centre sphere-centre)
  (radius sphere-radius)
  (shade sphere-shade)
  (mirror sphere-mirror))

(define (pointwise f a b)
  (make-point (f (point-x a) (point-x b)) (f (point-y a) (point-y b)) (f (point-z a) (point-z b))))

(define (scale k a)
  (make-point (* k (point-x a)) (* k (point-y a)) (* k (point-z a))))

(define (dot a b)
  (+ (* (point-x a) (point-x b)) (* (point-y a) (point-y b)) (* (point-z a) (point-z b))))

(define (unit a)
  (scale (/ 1.0 (sqrt (dot a a))) a))

(define light (unit (make-point -1.0 2.0 -1.5)))

(define scene
  (cons (make-sphere (make-point 0.0 -1001.0 0.0) 1000.0 0.6 0.2)
        (map (lambda (x z) (make-sphere (make-point x 0.0 z) 1.0 (/ z 12.0) 0.5))
             '(-3.0 -2.1 0.0 2.1 3.0 2.1 0.0 -2.1)
             '(8.0 5.9 5.0 5.9 8.0 10.1 11.0 10.1))))

;; How far along the ray it meets the sphere, or #f.
(define (intersect sphere origin direction)
  (let* ((offset (pointwise - (sphere-centre sphere) origin))
         (along (dot offset direction))
         (spare (- (+ (square along) (square (sphere-radius sphere))) (dot offset offset))))
    (and (positive? spare)
         (let ((distance (- along (sqrt spare))))
           (and (> distance 1e-6) distance)))))

(define (nearest-hit origin direction)
  (let loop ((spheres scene) (nearest #f) (least 1e30))
    (if (null? spheres)
        (values nearest least)
        (let ((distance (intersect (car spheres) origin direction)))
          (if (and distance (< distance least))
              (loop (cdr spheres) (car spheres) distance)
              (loop (cdr spheres) nearest least))))))

(define (illumination spot normal)
  (let-values (((blocker distance) (nearest-hit spot light)))
    (if blocker 0.1 (max 0.1 (dot normal light)))))

(define (trace origin direction bounces)
  (let-values (((sphere distance) (nearest-hit origin direction)))
    (if (and sphere (> bounces 0))
        (let* ((spot (pointwise + origin (scale distance direction)))
               (normal (unit (pointwise - spot (sphere-centre sphere))))
               (reflected (pointwise - direction (scale (* 2.0 (dot direction normal)) normal)))
               (mirror (sphere-mirror sphere)))
          (+ (* (- 1.0 mirror) (sphere-shade sphere) (illumination spot normal))
             (* mirror (trace spot reflected (- bounces 1)))))
        (* 0.5 (+ 1.0 (point-y direction))))))

(define (pixel column row size)
  (let ((direction (make-point (- (/ (inexact column) size) 0.5)
                               (- 0.25 (/ (inexact row) size))
                               1.0)))
    (exact (floor (* 255 (trace (make-point 0.0 2.0 -1.0) (unit direction) 5))))))

(let ((size (read)))
  (do ((i 0 (+ i 1))
       (checksum 0 (mix checksum (pixel (remainder i size) (quotient i size) size))))
      ((= i (* size size)) (report "checksum" checksum))))
