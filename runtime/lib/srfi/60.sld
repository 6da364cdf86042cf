;;; SRFI 60: integers as bits. This is SRFI 151 under older names, but its lists of booleans
;;; have the highest bit first.
(define-library (srfi 60)
  (export arithmetic-shift bit-count bit-field bit-set? bitwise-and bitwise-if bitwise-ior
          bitwise-not bitwise-xor booleans->integer copy-bit first-set-bit integer->list
          integer-length list->integer
          (rename any-bit-set? any-bits-set?) (rename any-bit-set? logtest)
          (rename arithmetic-shift ash) (rename bit-count logcount)
          (rename bit-field-replace copy-bit-field) (rename bit-field-reverse reverse-bit-field)
          (rename bit-field-rotate rotate-bit-field) (rename bit-set? logbit?)
          (rename bitwise-and logand) (rename bitwise-if bitwise-merge)
          (rename bitwise-ior logior) (rename bitwise-not lognot) (rename bitwise-xor logxor)
          (rename first-set-bit log2-binary-factors))
  (import (hoist builtin) (only (hoist private list) reverse) (srfi 151))
  (begin
    (define integer->list
      (case-lambda
        ((k) (reverse (bits->list k)))
        ((k count) (reverse (bits->list k count)))))

    (define (list->integer booleans)
      (list->bits (reverse booleans)))

    (define (booleans->integer . booleans)
      (list->integer booleans))))
