;;; The parts of complex numbers.
(define-library (scheme complex)
  (export angle imag-part magnitude make-polar make-rectangular real-part)
  (import (hoist private number complex)))
