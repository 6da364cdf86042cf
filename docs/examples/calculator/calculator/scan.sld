;;; From a line of text to a list of tokens: exact numbers, and characters for everything else.
(define-library (calculator scan)
  (export scan)
  (import (scheme base) (scheme char) (only (srfi 1) span))
  (begin
    (define (numeral? character)
      (or (char<=? #\0 character #\9) (char=? character #\.)))

    (define (numerals->number numerals)
      (or (string->number (string-append "#e" (list->string numerals)))
          (error "malformed number" (list->string numerals))))

    (define (scan line)
      (let loop ((characters (string->list line)))
        (cond ((null? characters) '())
              ((char-whitespace? (car characters)) (loop (cdr characters)))
              ((numeral? (car characters))
               (let-values (((numerals rest) (span numeral? characters)))
                 (cons (numerals->number numerals) (loop rest))))
              (else (cons (car characters) (loop (cdr characters)))))))))
