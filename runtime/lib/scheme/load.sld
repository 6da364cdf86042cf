;;; Evaluating a file.
(define-library (scheme load)
  (export load)
  (import (hoist private eval)))
