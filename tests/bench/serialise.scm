;;; The reader and the printer: nested data go to a string and back, and must come out equal.

(import (scheme base) (scheme read) (scheme write))

(include "common/random.scm")
(include "common/report.scm")
(include "common/words.scm")

(define (random-datum depth)
  (define (children)
    (tabulate (random-below 7) (lambda (i) (random-datum (- depth 1)))))
  (case (random-below (if (= depth 0) 6 12))
    ((0) (- (random-below 2000000) 1000000))
    ((1) (random-word))
    ((2) (random-element '#(#t #f #\a #\space () 0.25 -1.5 2/3)))
    ((3 4 5) (string->symbol (random-element syllables)))
    ((6) (children))
    (else (vector->list (children)))))

(define (datum->string datum)
  (let ((port (open-output-string)))
    (write datum port)
    (get-output-string port)))

(define (round-trip datum)
  (let ((text (datum->string datum)))
    (unless (equal? datum (read (open-input-string text)))
      (error "the datum changed" text))
    (string-length text)))

(let ((documents (tabulate 100 (lambda (i) (tabulate 10 (lambda (j) (random-datum 5)))))))
  (do ((count (read) (- count 1))
       (total 0 (+ total (round-trip (random-element documents)))))
      ((= count 0) (report "characters" total))))
