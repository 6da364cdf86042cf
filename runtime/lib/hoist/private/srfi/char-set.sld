;;; The character set type, which the string libraries need without the rest of SRFI 14.
;;;
;;; A set is immutable. Its `bounds` is an increasing vector of code points, at which runs of
;;; members in turn begin and end. No run takes in a surrogate, so equal sets have equal bounds.
(define-library (hoist private srfi char-set)
  (export bounds->char-set char-set? char-set-bounds bounds-up-to char-set-contains?
          char-set:graphic)
  (import (scheme base)
          (only (hoist builtin) %unicode-bounds %fx+ %fx< %fxshift-right %vector-ref)
          (hoist private srfi arguments))
  (begin
    (define-record-type char-set
      (bounds->char-set bounds)
      char-set?
      (bounds char-set-bounds))

    ;; How many of the bounds are at most `code`. That is odd for a member.
    (define (bounds-up-to bounds code)
      (let narrow ((low 0) (high (vector-length bounds)))
        (if (eq? low high)
            low
            (let ((middle (%fxshift-right (%fx+ low high) 1)))
              (if (%fx< code (%vector-ref bounds middle))
                  (narrow low middle)
                  (narrow (%fx+ middle 1) high))))))

    (define (char-set-contains? set c)
      (expect 'char-set-contains? char-set? "a character set" set)
      (expect 'char-set-contains? char? "a character" c)
      (odd? (bounds-up-to (char-set-bounds set) (char->integer c))))

    (define char-set:graphic (bounds->char-set (%unicode-bounds 'graphic)))))
