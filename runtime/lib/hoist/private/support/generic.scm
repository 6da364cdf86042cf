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

(define-syntax always
  (syntax-rules ()
    ((_ a b) #t)))

(define-generic generic+ %+ (%fx+ %fits+?) %fl+)
(define-generic generic- %- (%fx- %fits-?) %fl-)
(define-generic generic* %* (%fx* %fits*?) %fl*)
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
  (if (and (%flonum? a) (%flonum? b))
      (%fl/ a b)
      (%/ a b)))
