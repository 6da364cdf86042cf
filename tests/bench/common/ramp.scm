;;; The data of the f64vector benchmarks. ramp.h is the same in C.

(define (make-ramp size period)
  (let ((ramp (make-f64vector size 0.0)))
    (do ((i 0 (+ i 1)))
        ((= i size) ramp)
      (f64vector-set! ramp i (/ (inexact (remainder i period)) period)))))
