;; The twelve number-vector types, and SRFI 4's names for ten of them.
(import (scheme base) (hoist valued) (srfi 4) (check))

;; a and b are elements, and wrong is not.
(define (exercise make construct type? element? size ref put! ->list list-> a b wrong)
  (let ((vector (make 3 a)))
    (put! vector 1 b)
    (check (list (size vector) (ref vector 0) (ref vector 1) (size (make 2))) (list 3 a b 2))
    (check (list (->list vector) (->list vector 1) (->list vector 1 2))
           (list (list a b a) (list b a) (list b)))
    (put! vector 1 a)
    (check (list (construct a a a) (list-> (list a a a)) (list-> (list wrong a a a) 1))
           (make-list 3 vector))
    (check (list-> (list wrong b wrong) 1 2) (construct b))
    (check (list (type? vector) (type? #(1)) (element? a) (element? b) (element? wrong))
           '(#t #f #t #t #f))
    (check-error (make -1))
    (check-error (make 1 wrong))
    (check-error (construct a wrong))
    (check-error (size "text"))
    (check-error (ref vector 3))
    (check-error (ref vector -1))
    (check-error (ref #(1) 0))
    (check-error (put! vector 0.0 a))
    (check-error (put! vector 0 wrong))
    (check-error (->list vector 2 1))
    (check-error (list-> (cons a b)))))

(exercise make-u8vector u8vector u8vector? u8? u8vector-length u8vector-ref
          u8vector-set! u8vector->list list->u8vector
          0 255 256)
(exercise make-s8vector s8vector s8vector? s8? s8vector-length s8vector-ref
          s8vector-set! s8vector->list list->s8vector
          -128 127 -129)
(exercise make-u16vector u16vector u16vector? u16? u16vector-length u16vector-ref
          u16vector-set! u16vector->list list->u16vector
          0 65535 -1)
(exercise make-s16vector s16vector s16vector? s16? s16vector-length s16vector-ref
          s16vector-set! s16vector->list list->s16vector
          -32768 32767 32768)
(exercise make-u32vector u32vector u32vector? u32? u32vector-length u32vector-ref
          u32vector-set! u32vector->list list->u32vector
          0 4294967295 4294967296)
(exercise make-s32vector s32vector s32vector? s32? s32vector-length s32vector-ref
          s32vector-set! s32vector->list list->s32vector
          -2147483648 2147483647 1.0)
(exercise make-u64vector u64vector u64vector? u64? u64vector-length u64vector-ref
          u64vector-set! u64vector->list list->u64vector
          1152921504606846975 18446744073709551615 -1)
(exercise make-s64vector s64vector s64vector? s64? s64vector-length s64vector-ref
          s64vector-set! s64vector->list list->s64vector
          -1152921504606846976 -9223372036854775808 9223372036854775808)
(exercise make-f32vector f32vector f32vector? f32? f32vector-length f32vector-ref
          f32vector-set! f32vector->list list->f32vector
          -0.0 0.25 +i)
(exercise make-f64vector f64vector f64vector? f64? f64vector-length f64vector-ref
          f64vector-set! f64vector->list list->f64vector
          0.1 1e300 'a)
(exercise make-c64vector c64vector c64vector? c64? c64vector-length c64vector-ref
          c64vector-set! c64vector->list list->c64vector
          1.0+2.0i -0.5-0.0i 'a)
(exercise make-c128vector c128vector c128vector? c128? c128vector-length c128vector-ref
          c128vector-set! c128vector->list list->c128vector
          0.1+0.2i 1e300-inf.0i "1")

(check (list (bytevector? (u8vector)) (s8vector? (u8vector)) (equal? #s8(1) #u8(1))) '(#t #f #f))
(check (s64vector->list #s64(-1 1152921504606846976 -1152921504606846977))
       (map (lambda (index) (s64vector-ref #s64(-1 1152921504606846976 -1152921504606846977) index))
            '(0 1 2)))

;; Float and complex elements are converted and rounded.
(check (f32vector-ref (f32vector 0.1) 0) 0.10000000149011612)
(check (let ((vector (make-f64vector 2 1))) (f64vector-set! vector 1 1/2) vector) #f64(1.0 0.5))
(check (let ((vector (c64vector 1 2))) (c64vector-set! vector 1 +i) vector)
       #c64(1.0+0.0i 0.0+1.0i))

(check-error (f64vector-set! #f64(1.0) 0 2.0))
(check (guard (error (#t (cons (error-object-message error) (error-object-irritants error))))
         (s16vector-set! (s16vector 1) 0 40000))
       '("s16vector-set!: expected an exact integer from -32768 to 32767" 40000))

(check-report)
