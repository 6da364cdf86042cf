;;; Captures a continuation at every level of a deep recursion. The time is linear only if a
;;; capture does not copy again the frames that earlier ones saw.

(import (scheme base) (scheme read) (scheme write))

(define innermost #f)

(define (descend depth)
  (if (= depth 0)
      (innermost 0)
      (+ 1 (call/cc (lambda (k)
                      (set! innermost k)
                      (descend (- depth 1)))))))

(write (descend (read)))
(newline)
