;;; Each operation is the generic one between two checks: that the arguments are fixnums, and that
;;; the result is. The compiler then drops the generic one's other cases.

(define fx-width 61)
(define fx-greatest #xfffffffffffffff)
(define fx-least #x-1000000000000000)

(define (fixnum? object)
  (%fixnum? object))

(define-syntax define-fixnum
  (syntax-rules ()
    ((_ (name parameter ...) body)
     (define-typed (name (parameter fixnum) ...) body))))

(define-syntax narrow
  (syntax-rules ()
    ((_ who expression)
     (let ((result expression))
       (if (%fixnum? result) result (%refuse 'who "the result is not a fixnum" result))))))

(define-syntax define-narrowing
  (syntax-rules ()
    ((_ (name parameter ...) body)
     (define-fixnum (name parameter ...) (narrow name body)))))

(define-syntax define-comparison
  (syntax-rules ()
    ((_ name holds?)
     (define name
       (case-lambda
         ((i j)
          (require name fixnum i)
          (require name fixnum j)
          (holds? i j))
         ((i . more)
          (require name fixnum i)
          (do ((i i (car more))
               (more more (cdr more))
               (result #t (and (name i (car more)) result)))
              ((null? more) result))))))))

(define-syntax define-combiner
  (syntax-rules ()
    ((_ name combine clause ...)
     (define-associative name
       clause ...
       ((i)
        (require name fixnum i)
        i)
       ((i j)
        (require name fixnum i)
        (require name fixnum j)
        (combine i j))))))

(define-comparison fx=? %fx=)
(define-comparison fx<? %fx<)
(define-comparison fx>? %fx>)
(define-comparison fx<=? %fx<=)
(define-comparison fx>=? %fx>=)

(define-fixnum (fxzero? i) (%fx= i 0))
(define-fixnum (fxpositive? i) (%fx> i 0))
(define-fixnum (fxnegative? i) (%fx< i 0))
(define-fixnum (fxodd? i) (odd? i))
(define-fixnum (fxeven? i) (even? i))

(define-combiner fxmax max)
(define-combiner fxmin min)

(define-narrowing (fx+ i j) (+ i j))
(define-narrowing (fx- i j) (- i j))
(define-narrowing (fx* i j) (* i j))
(define-narrowing (fxneg i) (- 0 i))
(define-narrowing (fxquotient i j) (quotient i j))
(define-narrowing (fxremainder i j) (remainder i j))
(define-narrowing (fxabs i) (if (%fx< i 0) (- 0 i) i))
(define-narrowing (fxsquare i) (* i i))
(define-fixnum (fxsqrt i) (exact-integer-sqrt i))

;; The fixnum and the carry that together make up an integer.
(define (split-carry n)
  (if (%fixnum? n)
      (values n 0)
      (let ((carry (arithmetic-shift (- n fx-least) (- fx-width))))
        (values (- n (arithmetic-shift carry fx-width)) carry))))

(define-fixnum (fx+/carry i j k) (split-carry (+ i j k)))
(define-fixnum (fx-/carry i j k) (split-carry (- i j k)))
(define-fixnum (fx*/carry i j k) (split-carry (+ (* i j) k)))

(define-combiner fxand %fxand (() -1))
(define-combiner fxior %fxior (() 0))
(define-combiner fxxor %fxxor (() 0))

(define-fixnum (fxnot i) (%fxxor i -1))
(define-fixnum (fxif mask i j) (bitwise-if mask i j))
(define-fixnum (fxbit-count i) (bit-count i))
(define-fixnum (fxlength i) (integer-length i))
(define-fixnum (fxbit-set? position i) (bit-set? position i))
(define-fixnum (fxfirst-set-bit i) (first-set-bit i))

(define-narrowing (fxarithmetic-shift i count) (arithmetic-shift i count))
(define-narrowing (fxbit-field i start end) (bit-field i start end))
(define-narrowing (fxbit-field-rotate i count start end) (bit-field-rotate i count start end))
(define-narrowing (fxbit-field-reverse i start end) (bit-field-reverse i start end))

(define-typed (fxarithmetic-shift-left (i fixnum) (count index))
  (narrow fxarithmetic-shift-left (arithmetic-shift i count)))

(define-typed (fxarithmetic-shift-right (i fixnum) (count index))
  (%fxshift-right i (min count 60)))

(define-typed (fxcopy-bit (position index) (i fixnum) (bit boolean))
  (narrow fxcopy-bit (copy-bit position i bit)))
