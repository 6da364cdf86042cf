;;; The kinds of number, and exactness.

;; Defines a procedure of one number that is inline for fixnums and flonums. The general case is
;; a runtime entry, which also reports a wrong argument.
(define-syntax define-by-representation
  (syntax-rules ()
    ((_ (name x) for-fixnum for-flonum in-general)
     (define (name x)
       (cond ((%fixnum? x) for-fixnum)
             ((%flonum? x) for-flonum)
             (else in-general))))))

(define (finite-flonum? x)
  (%fl< (%flabs x) +inf.0))

(define (complex? object)
  (number? object))

(define-by-representation (strictly-real? object)
  #t
  #t
  (or (%bignum? object) (%ratnum? object)))

(define (strictly-rational? object)
  (if (%flonum? object) (finite-flonum? object) (strictly-real? object)))

;; The difference is a NaN for an infinity.
(define-by-representation (strictly-integer? object)
  #t
  (%fl= (%fl- object (%flfloor object)) 0.0)
  (%bignum? object))

;; The two parts of a compnum are of one exactness.
(define (inexact-compnum? z message)
  (check (number? z) message z)
  (and (%compnum? z) (%flonum? (%slot-ref z 0))))

(define-by-representation (exact? z)
  #t
  #f
  (not (inexact-compnum? z "exact?: expected a number")))

(define-by-representation (inexact? z)
  #f
  #t
  (inexact-compnum? z "inexact?: expected a number"))

(define-by-representation (inexact z)
  (%fixnum->flonum z)
  z
  (%inexact z))

(define-by-representation (exact z)
  z
  (if (and (%fl< (%flabs z) 1e18) (%fl= z (%fixnum->flonum (%flonum->fixnum z))))
      (%flonum->fixnum z)
      (%exact z))
  (%exact z))
