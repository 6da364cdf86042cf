;; status: 1
;;; What the default runner of SRFI 64 prints, and the documented way to exit on failure.
(import (scheme base) (scheme process-context) (srfi 64))

(test-begin "arithmetic")
(define runner (test-runner-current))
(test-equal 4 (+ 2 2))
(test-equal "sum" 5 (+ 2 2))
(test-assert (error "no good:" 1 "two"))
(test-error (+ 1 2))
(test-expect-fail 2)
(test-assert #f)
(test-assert #t)
(test-skip 1)
(test-assert #f)
(test-begin "counted" 1)
(test-end "misnamed")
(test-end "arithmetic")
(exit (zero? (test-runner-fail-count runner)))
