;;; Floats in ordinary vectors: heat spreads over a plate from one hot edge.

(import (scheme base) (scheme read) (scheme write))

(include "common/report.scm")

(define (make-plate size)
  (let ((plate (make-vector size)))
    (do ((row 0 (+ row 1)))
        ((= row size) plate)
      (vector-set! plate row (make-vector size (if (= row 0) 100.0 20.0))))))

(define (temperature plate row column)
  (vector-ref (vector-ref plate row) column))

;; Writes the next moment into new, and gives the largest change.
(define (diffuse! old new rate)
  (let ((last (- (vector-length old) 1)))
    (let next ((row 1) (column 1) (largest 0.0))
      (cond ((= row last) largest)
            ((= column last) (next (+ row 1) 1 largest))
            (else
             (let* ((here (temperature old row column))
                    (around (+ (temperature old (- row 1) column)
                               (temperature old (+ row 1) column)
                               (temperature old row (- column 1))
                               (temperature old row (+ column 1))))
                    (change (* rate (- around (* 4 here)))))
               (vector-set! (vector-ref new row) column (+ here change))
               (next row (+ column 1) (max largest (abs change)))))))))

(let* ((size (read))
       (steps (read)))
  (do ((step 0 (+ step 1))
       (old (make-plate size) new)
       (new (make-plate size) old)
       (change 0.0 (diffuse! old new 0.2)))
      ((= step steps)
       (report "last change" (millionths change))
       (report "near the edge" (millionths (temperature old 5 (quotient size 2)))))))
