;;; SRFI 98: environment variables, as R7RS has them.
(define-library (srfi 98)
  (export get-environment-variable get-environment-variables)
  (import (scheme process-context)))
