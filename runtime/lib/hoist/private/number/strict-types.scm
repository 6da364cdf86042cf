;;; In R7RS-small, a number with an inexact imaginary part is not real.

(define (real? object) (strictly-real? object))
(define (rational? object) (strictly-rational? object))
(define (integer? object) (strictly-integer? object))
