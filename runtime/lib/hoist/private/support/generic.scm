;;; Arithmetic on operands whose types the compiler has not guessed. The common cases are here,
;;; because a call of the runtime costs more than they do.

(define-syntax define-generic
  (syntax-rules ()
    ((_ name entry (fixnum fits?))
     (define (name a b)
       (if (and (%fixnum? a) (%fixnum? b) (fits? a b))
           (fixnum a b)
           (entry a b))))
    ((_ name entry (fixnum fits?) flonum)
     (define (name a b)
       (cond ((and (%fixnum? a) (%fixnum? b) (fits? a b)) (fixnum a b))
             ((and (%flonum? a) (%flonum? b)) (flonum a b))
             (else (entry a b)))))))

(define (inexact-complex? z)
  (and (%compnum? z) (%flonum? (%slot-ref z 0))))

;; Binds the parts of an inexact complex number, and either those of another or, as `c`, a real
;; number that is a flonum or is made one. Other operands go to the entry.
(define-syntax define-complex
  (syntax-rules ()
    ((_ (name (left a b) (right c d)) entry with-complex with-real)
     (define (name left right)
       (if (inexact-complex? left)
           (let ((a (%slot-ref left 0)) (b (%slot-ref left 1)))
             (cond ((inexact-complex? right)
                    (let ((c (%slot-ref right 0)) (d (%slot-ref right 1))) with-complex))
                   ((%flonum? right) (let ((c right)) with-real))
                   ((%fixnum? right) (let ((c (%fixnum->flonum right))) with-real))
                   (else (entry left right))))
           (entry left right))))))

(define-complex (complex+ (z a b) (w c d)) %+
  (%compnum (%fl+ a c) (%fl+ b d))
  (%compnum (%fl+ a c) b))

(define-complex (complex- (z a b) (w c d)) %-
  (%compnum (%fl- a c) (%fl- b d))
  (%compnum (%fl- a c) b))

;; The entry finds the products that are in range though a step on the way is not.
(define-complex (complex* (z a b) (w c d)) %*
  (let ((real (%fl- (%fl* a c) (%fl* b d)))
        (imaginary (%fl+ (%fl* a d) (%fl* b c))))
    (if (%fl< (%flabs (%fl+ real imaginary)) +inf.0)
        (%compnum real imaginary)
        (%* z w)))
  (%compnum (%fl* a c) (%fl* b c)))

(define-syntax always
  (syntax-rules ()
    ((_ a b) #t)))

(define-generic generic+ complex+ (%fx+ %fits+?) %fl+)
(define-generic generic- complex- (%fx- %fits-?) %fl-)
(define-generic generic* complex* (%fx* %fits*?) %fl*)
(define-generic generic-quotient %quotient (%fxquotient %fitsquotient?))
(define-generic generic-remainder %remainder (%fxremainder %fitsremainder?))
(define-generic generic-modulo %modulo (%fxmodulo %fitsmodulo?))
(define-generic generic-bitwise-and %bitwise-and (%fxand always))
(define-generic generic-bitwise-ior %bitwise-ior (%fxior always))
(define-generic generic-bitwise-xor %bitwise-xor (%fxxor always))
(define-generic generic-arithmetic-shift %arithmetic-shift (%fxshift %fitsshift?))
(define-generic generic= %= (%fx= always) %fl=)
(define-generic generic< %< (%fx< always) %fl<)
(define-generic generic<= %<= (%fx<= always) %fl<=)
(define-generic generic> %> (%fx> always) %fl>)
(define-generic generic>= %>= (%fx>= always) %fl>=)

(define (generic/ a b)
  (cond ((and (%flonum? a) (%flonum? b)) (%fl/ a b))
        ((and (%fixnum? a) (%fixnum? b) (%fitsquotient? a b) (eq? (%fxremainder a b) 0))
         (%fxquotient a b))
        (else (%/ a b))))
