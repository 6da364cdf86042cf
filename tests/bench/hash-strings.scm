;;; A hash table keyed by strings.

(import (scheme base) (scheme read) (scheme write) (srfi 69))

(include "common/random.scm")
(include "common/report.scm")
(include "common/tables.scm")

;; The digits of a random number, since number->string would take longer than the table does.
;; Chez spreads such keys evenly, which it does not do for runs of similar strings.
(define (make-key index)
  (let ((key (make-string 10)))
    (do ((i 0 (+ i 1))
         (n (random-below 2147483647) (quotient n 10)))
        ((= i 10) key)
      (string-set! key i (integer->char (+ (char->integer #\0) (remainder n 10)))))))

(exercise-table (make-hash-table string=?) (tabulate (* 2 (read)) make-key))
