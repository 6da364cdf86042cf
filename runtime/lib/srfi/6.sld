;;; SRFI 6: string ports, as R7RS has them.
(define-library (srfi 6)
  (export open-input-string open-output-string get-output-string)
  (import (scheme base)))
