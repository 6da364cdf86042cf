;;; Each operation is the machine's, after a check of its arguments that inference mostly removes.

(define (flonum? object) (%flonum? object))

(define (flonum x)
  (cond ((real? x) (inexact x))
        ((number? x) +nan.0)
        (else (%refuse 'flonum "expected a number" x))))

(define-syntax require
  (syntax-rules ()
    ((_ who x ...) (begin (unless (%flonum? x) (%refuse 'who "expected a flonum" x)) ...))))

(define-syntax define-flonum
  (syntax-rules ()
    ((_ (name x ...) body ...) (define (name x ...) (require name x ...) (let () body ...)))))

(define-syntax define-comparison
  (syntax-rules ()
    ((_ name holds?)
     (define name
       (case-lambda
         ((x y) (require name x y) (holds? x y))
         ((x y z) (require name x y z) (and (holds? x y) (holds? y z)))
         ((x . more)
          (require name x)
          (do ((x x (car more))
               (more more (cdr more))
               (result #t (and (name x (car more)) result)))
              ((null? more) result))))))))

(define-comparison fl=? %fl=)
(define-comparison fl<? %fl<)
(define-comparison fl>? %fl>)
(define-comparison fl<=? %fl<=)
(define-comparison fl>=? %fl>=)

;; Associates to the left. The clauses are for fewer than two arguments.
(define-syntax define-folding
  (syntax-rules ()
    ((_ name operate clause ...)
     (define name
       (case-lambda
         ((x y) (require name x y) (operate x y))
         ((x y z) (name (name x y) z))
         ((w x y z) (name (name (name w x) y) z))
         clause ...
         ((x . more)
          (do ((more more (cdr more))
               (result x (name result (car more))))
              ((null? more) result))))))))

(define (nan? x) (not (%fl= x x)))
(define (finite? x) (%fl< (%flabs x) +inf.0))
(define (whole? x) (and (finite? x) (%fl= x (%flfloor x))))

;; As in C, a NaN loses to a number.
(define (greater x y) (if (or (%fl> y x) (nan? x)) y x))
(define (lesser x y) (if (or (%fl< y x) (nan? x)) y x))

(define-folding fl+ %fl+ (() 0.0) ((x) (require fl+ x) x))
(define-folding fl* %fl* (() 1.0) ((x) (require fl* x) x))
(define-folding fl- %fl- ((x) (fl- -0.0 x)))
(define-folding fl/ %fl/ ((x) (fl/ 1.0 x)))
(define-folding flmax greater (() -inf.0) ((x) (require flmax x) x))
(define-folding flmin lesser (() +inf.0) ((x) (require flmin x) x))

(define-flonum (flunordered? x y) (or (nan? x) (nan? y)))
(define-flonum (flinteger? x) (whole? x))
(define-flonum (flzero? x) (%fl= x 0.0))
(define-flonum (flpositive? x) (%fl> x 0.0))
(define-flonum (flnegative? x) (%fl< x 0.0))
(define-flonum (flfinite? x) (finite? x))
(define-flonum (flinfinite? x) (%fl= (%flabs x) +inf.0))
(define-flonum (flnan? x) (nan? x))
(define-flonum (flnormalized? x) (and (finite? x) (%fl>= (%flabs x) least-normal)))
(define-flonum (fldenormalized? x) (and (%fl> (%flabs x) 0.0) (%fl< (%flabs x) least-normal)))

(define (even-flonum? who x)
  (unless (whole? x) (%refuse who "expected an integer" x))
  (whole? (%fl* x 0.5)))

(define-flonum (fleven? x) (even-flonum? 'fleven? x))
(define-flonum (flodd? x) (not (even-flonum? 'flodd? x)))

(define-flonum (fl+* x y z) (cond-expand (aarch64 (%fl+* x y z)) (else (%flfma x y z))))
(define-flonum (flabs x) (%flabs x))
(define-flonum (flabsdiff x y) (%flabs (%fl- x y)))
(define-flonum (flposdiff x y) (if (%fl<= x y) 0.0 (%fl- x y)))
(define-flonum (flsquare x) (%fl* x x))
(define-flonum (flcopysign x y) (%flcopysign x y))
(define-flonum (flsgn x) (%flcopysign 1.0 x))
(define-flonum (flsign-bit x) (if (%fl< (%flcopysign 1.0 x) 0.0) 1 0))
(define-flonum (fladjacent x y) (%flnextafter x y))
(define-flonum (flnumerator x) (if (or (whole? x) (not (finite? x))) x (numerator x)))
(define-flonum (fldenominator x) (cond ((finite? x) (denominator x)) ((nan? x) x) (else 1.0)))

;;; Division

(define-flonum (flremainder x y) (%flfmod x y))

;; The remainder comes off first, since x/y may round up to an integer.
(define-flonum (flquotient x y)
  (let ((rough (%fl/ x y)))
    (if (finite? rough)
        (%flcopysign (%flround (%fl/ (%fl- x (%flfmod x y)) y)) rough)
        rough)))

;; The quotient has its sign and its three low bits.
(define-flonum (flremquo x y)
  (let ((rest (%flremainder x y)))
    (values rest
            (if (and (finite? rest) (finite? y))
                (remainder (round (/ (exact x) (exact y))) 8)
                0))))

;;; The parts of a flonum

(define (make-flonum x exponent)
  (require make-flonum x)
  (unless (exact-integer? exponent) (%refuse 'make-flonum "expected an exact integer" exponent))
  (%flscale x (max -10000 (min exponent 10000))))

(define-flonum (flinteger-fraction x)
  (let ((whole (%fltruncate x)))
    (values whole (%flcopysign (if (%fl= x whole) 0.0 (%fl- x whole)) x))))

(define-flonum (flexponent x) (%fllogb x))

(define-flonum (flinteger-exponent x)
  (cond ((%fl= x 0.0) fl-integer-exponent-zero)
        ((finite? x) (%flonum->fixnum (%fllogb x)))
        (else fl-integer-exponent-nan)))

(define-flonum (flnormalized-fraction-exponent x)
  (let ((exponent (if (and (finite? x) (not (%fl= x 0.0))) (+ (flinteger-exponent x) 1) 0)))
    (values (%flscale x (- exponent)) exponent)))
