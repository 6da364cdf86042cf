;;; Transcendental functions, and the tests for infinities and NaN.
(define-library (scheme inexact)
  (export acos asin atan cos exp finite? infinite? log nan? sin sqrt tan)
  (import (hoist private number inexact)))
