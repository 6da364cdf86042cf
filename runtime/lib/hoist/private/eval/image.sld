;;; What `eval` knows of the program that it runs in.
(define-library (hoist private eval image)
  (export image)
  (import (hoist builtin))
  (begin
    ;; A vector of a description for the expander, and then of one slot for each variable.
    ;; It is made after every built-in definition has run.
    (define (image) (%image))

    ;; The compiler needs constants as the operands of the record primitives. Evaluated code gets
    ;; these procedures instead, which only the expansion of `define-record-type` can call.

    (define (%record-type name field-names)
      (%make-record-type name field-names #f))

    (define (%record type . fields)
      (do ((record (%make-record type #f))
           (index 0 (+ index 1))
           (fields fields (cdr fields)))
          ((null? fields) record)
        (%any-record-set! record index (car fields))))

    (define (%record-ref record type index message)
      (if (%record? record type)
          (%any-record-ref record index)
          (%fail message record)))

    (define (%record-set! record type index value message)
      (if (%record? record type)
          (%any-record-set! record index value)
          (%fail message record)))))
