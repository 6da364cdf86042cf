(define-library (cycle first)
  (import (cycle second)))
