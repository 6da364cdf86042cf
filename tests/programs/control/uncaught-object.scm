;;; Anything may be raised. The report shows what, and where.
;; status: 70
(import (scheme base) (scheme write))

(display "before")
(raise (list 'problem 42))
