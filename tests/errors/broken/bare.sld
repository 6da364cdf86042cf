(define-library (broken bare)
  (import (scheme base))
  (define outside 1))
