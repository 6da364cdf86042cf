;;; Reading data.
(define-library (scheme read)
  (export read)
  (import (hoist private read)))
