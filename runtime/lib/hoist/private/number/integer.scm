;;; Division and divisibility.

(define (even? n)
  (if (%fixnum? n) (%fx= (%fxand n 1) 0) (%even? n)))

(define (odd? n)
  (if (%fixnum? n) (%fx= (%fxand n 1) 1) (%odd? n)))

(define (truncate-quotient n d) (quotient n d))
(define (truncate-remainder n d) (remainder n d))
(define (floor-remainder n d) (modulo n d))

;; Such a division can neither fail nor overflow.
(define (plain-division? n d)
  (and (%fixnum? n) (%fixnum? d) (%fitsquotient? n d)))

(define (fixnum-floor-quotient n d)
  (let ((q (%fxquotient n d)))
    (if (and (%fx< (%fxxor n d) 0) (not (eq? (%fx* q d) n))) (%fx- q 1) q)))

(define (floor-quotient n d)
  (if (plain-division? n d) (fixnum-floor-quotient n d) (%floor-quotient n d)))

(define (pair->values pair)
  (values (car pair) (cdr pair)))

(define (floor/ n d)
  (if (plain-division? n d)
      (values (fixnum-floor-quotient n d) (modulo n d))
      (pair->values (%floor/ n d))))

(define (truncate/ n d)
  (if (plain-division? n d)
      (values (%fxquotient n d) (%fxremainder n d))
      (pair->values (%truncate/ n d))))

;; Below 2^52, the floor of the rounded square root is the floor of the true one.
(define (exact-integer-sqrt k)
  (if (%index? k #x10000000000000)
      (let ((root (%flonum->fixnum (%flsqrt (%fixnum->flonum k)))))
        (values root (%fx- k (%fx* root root))))
      (pair->values (%exact-integer-sqrt k))))

(define-associative gcd
  (() 0)
  ((n) (%gcd n 0))
  ((m n) (%gcd m n)))

(define-associative lcm
  (() 1)
  ((n) (%lcm n 1))
  ((m n) (%lcm m n)))
