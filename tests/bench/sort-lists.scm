;;; Sorts lists: one long list of integers, then many short lists of pairs by their cars.

(import (scheme base) (scheme read) (scheme write) (srfi 132))

(include "common/random.scm")
(include "common/report.scm")

(define (random-list size make)
  (vector->list (tabulate size (lambda (i) (make (random-below 1000000))))))

(define (checksum key items)
  (do ((items items (cdr items))
       (sum 0 (mix sum (key (car items)))))
      ((null? items) sum)))

(define (by-car a b)
  (< (car a) (car b)))

(let ((size (read)))
  (report "integers" (checksum values (list-sort < (random-list size values))))
  (do ((sorted 0 (+ sorted 100))
       (sum 0 (mix sum (checksum car (list-sort by-car (random-list 100 list))))))
      ((>= sorted size) (report "pairs" sum))))
