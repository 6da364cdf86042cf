;;; Strings, as wholes: splits paragraphs into words, capitalises them and fills numbered lines.

(import (scheme base) (scheme char) (scheme read) (scheme write))

(include "common/random.scm")
(include "common/report.scm")
(include "common/words.scm")

(define (split-words text)
  (let scan ((i (string-length text)) (end (string-length text)) (words '()))
    (define (with-word)
      (if (< i end) (cons (substring text i end) words) words))
    (cond ((= i 0) (with-word))
          ((char-whitespace? (string-ref text (- i 1))) (scan (- i 1) (- i 1) (with-word)))
          (else (scan (- i 1) end words)))))

(define (join words separator)
  (apply string-append
         (cdr (apply append (map (lambda (word) (list separator word)) words)))))

(define (capitalise word)
  (let ((characters (string->list word)))
    (cond ((member word '("an" "in" "or")) word)
          ((< (string-length word) 3) (string-upcase word))
          (else (list->string (cons (char-upcase (car characters)) (cdr characters)))))))

(define (fill-lines words width)
  (let fill ((words (cdr words)) (line (car words)))
    (cond ((null? words) (list line))
          ((< (+ (string-length line) (string-length (car words))) width)
           (fill (cdr words) (string-append line " " (car words))))
          (else (cons line (fill (cdr words) (car words)))))))

(define (pad-left text width)
  (string-append (make-string (- width (string-length text)) #\space) text))

(define (number-lines lines number)
  (if (null? lines)
      '()
      (cons (string-append (pad-left (number->string number) 6) "  " (car lines))
            (number-lines (cdr lines) (+ number 1)))))

(define (typeset paragraph width)
  (join (number-lines (fill-lines (map capitalise (split-words paragraph)) width) 1) "\n"))

(define (random-paragraph index)
  (join (vector->list (tabulate 200 (lambda (i) (random-word)))) " "))

(let ((paragraphs (tabulate 50 random-paragraph)))
  (do ((count (read) (- count 1))
       (checksum 0 (let ((page (typeset (random-element paragraphs) (+ 40 (remainder count 40)))))
                     (mix (mix checksum (string-length page))
                          (char->integer (string-ref page (remainder count 1000)))))))
      ((= count 0) (report "checksum" checksum))))
