;;; The procedures that RRRS extends, as the other standards have them.

(define-by-representation (abs x)
  (if (%fx< x 0) (- 0 x) x)
  (%flabs x)
  (%abs x))

(define (rationalize x tolerance)
  (simplest-within x tolerance))

(define number->string
  (case-lambda
    ((z) (%number->string z 10))
    ((z radix) (%number->string z radix))))

;; The index of a `Notation` of the number parser: only the older ones take # for a digit.
(define notation
  (cond-expand ((or hoist-std-r4rs hoist-std-ieee hoist-std-r5rs) 1)
               (else 0)))

(define string->number
  (case-lambda
    ((string) (%string->number string 10 notation #f))
    ((string radix) (%string->number string radix notation #f))))
