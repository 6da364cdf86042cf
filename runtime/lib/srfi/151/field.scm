;;; Fields: the bits from a start up to an end.

(define-syntax define-field-operation
  (syntax-rules ()
    ((_ (name operand ...) (start end) body ...)
     (define-typed (name (operand integer) ... (start index) (end (from start)))
       body ...))))

(define (ones count)
  (- (arithmetic-shift 1 count) 1))

(define (field-mask start end)
  (arithmetic-shift (ones (- end start)) start))

(define-field-operation (bit-field i) (start end)
  (bitwise-and (arithmetic-shift i (- start)) (ones (- end start))))

(define-field-operation (bit-field-any? i) (start end)
  (any-bit-set? (field-mask start end) i))

(define-field-operation (bit-field-every? i) (start end)
  (every-bit-set? (field-mask start end) i))

(define-field-operation (bit-field-clear i) (start end)
  (bitwise-andc2 i (field-mask start end)))

(define-field-operation (bit-field-set i) (start end)
  (bitwise-ior i (field-mask start end)))

(define-field-operation (bit-field-replace-same destination source) (start end)
  (bitwise-if (field-mask start end) source destination))

(define-field-operation (bit-field-replace destination source) (start end)
  (bit-field-replace-same destination (arithmetic-shift source start) start end))

;; The bits of high above the given number of bits of low.
(define (join-bits high low width)
  (bitwise-ior (arithmetic-shift high width) low))

(define-field-operation (bit-field-rotate i count) (start end)
  (if (= start end)
      i
      (let ((cut (- end (modulo count (- end start)))))
        (bit-field-replace i
                           (join-bits (bit-field i start cut) (bit-field i cut end) (- end cut))
                           start
                           end))))

;; Reversing each half keeps the time for a long field from being quadratic.
(define (reverse-bits field width)
  (if (or (= width 1) (eq? field 0))
      field
      (let ((half (quotient width 2)))
        (join-bits (reverse-bits (bit-field field 0 half) half)
                   (reverse-bits (arithmetic-shift field (- half)) (- width half))
                   (- width half)))))

(define-field-operation (bit-field-reverse i) (start end)
  (bit-field-replace i (reverse-bits (bit-field i start end) (- end start)) start end))
