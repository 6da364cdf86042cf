;;; Operations on whole integers and on single bits. And, or, xor and shift are primitives.

(define-typed (bitwise-not (i integer)) (bitwise-xor i -1))
(define-typed (bitwise-nand (i integer) (j integer)) (bitwise-not (bitwise-and i j)))
(define-typed (bitwise-nor (i integer) (j integer)) (bitwise-not (bitwise-ior i j)))
(define-typed (bitwise-andc1 (i integer) (j integer)) (bitwise-and (bitwise-not i) j))
(define-typed (bitwise-andc2 (i integer) (j integer)) (bitwise-and i (bitwise-not j)))
(define-typed (bitwise-orc1 (i integer) (j integer)) (bitwise-ior (bitwise-not i) j))
(define-typed (bitwise-orc2 (i integer) (j integer)) (bitwise-ior i (bitwise-not j)))

(define-associative bitwise-eqv
  (() -1)
  ((i) (bitwise-eqv i -1))
  ((i j)
   (require bitwise-eqv integer i)
   (require bitwise-eqv integer j)
   (bitwise-not (bitwise-xor i j))))

(define-typed (bitwise-if (mask integer) (i integer) (j integer))
  (bitwise-xor j (bitwise-and mask (bitwise-xor i j))))

;; The bits of a fixnum that differ from its sign.
(define (significant-bits i)
  (%fxxor i (%fxshift-right i 60)))

(define (bit-count i)
  (if (%fixnum? i) (%fxbit-count (significant-bits i)) (%bit-count i)))

(define (integer-length i)
  (if (%fixnum? i) (%fxlength (significant-bits i)) (%integer-length i)))

(define (bit-set? position i)
  (if (and (%fixnum? i) (%index? position 61))
      (%fx= (%fxand (%fxshift-right i position) 1) 1)
      (%bit-set? position i)))

(define-typed (copy-bit (position index) (i integer) (bit boolean))
  (if (eq? bit (bit-set? position i))
      i
      (bitwise-xor i (arithmetic-shift 1 position))))

(define-typed (bit-swap (here index) (there index) (i integer))
  (copy-bit there (copy-bit here i (bit-set? there i)) (bit-set? here i)))

(define-typed (any-bit-set? (mask integer) (i integer))
  (not (eq? (bitwise-and mask i) 0)))

(define-typed (every-bit-set? (mask integer) (i integer))
  (= (bitwise-and mask i) mask))

;; Subtracting one turns the zeros below the lowest set bit into ones.
(define-typed (first-set-bit (i integer))
  (if (eq? i 0)
      -1
      (integer-length (bitwise-andc2 (- i 1) i))))
