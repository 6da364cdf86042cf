;;; Sorts vectors: integers in place, at random and then nearly in order, and a copy of strings.

(import (scheme base) (scheme read) (scheme write) (srfi 132))

(include "common/random.scm")
(include "common/report.scm")
(include "common/words.scm")

(define (checksum key items)
  (do ((i 0 (+ i 1))
       (sum 0 (mix sum (key (vector-ref items i)))))
      ((= i (vector-length items)) sum)))

(let* ((size (read))
       (integers (tabulate size (lambda (i) (random-below 1000000000))))
       (words (tabulate (quotient size 5) (lambda (i) (random-word)))))
  (vector-sort! < integers)
  (report "integers" (checksum values integers))
  (do ((i 0 (+ i 100)))
      ((>= i size))
    (vector-set! integers i (random-below 1000000000)))
  (vector-sort! < integers)
  (report "nearly sorted" (checksum values integers))
  (report "words" (checksum string-length (vector-sort string<? words))))
