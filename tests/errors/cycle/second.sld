(define-library (cycle second)
  (import (cycle first)))
