;;; In the older standards and in R7RS-large, -2.5+0.0i is real.

(define (without-imaginary-zero object)
  (if (and (%compnum? object) (zero? (%slot-ref object 1)))
      (%slot-ref object 0)
      object))

(define (real? object) (strictly-real? (without-imaginary-zero object)))
(define (rational? object) (strictly-rational? (without-imaginary-zero object)))
(define (integer? object) (strictly-integer? (without-imaginary-zero object)))
