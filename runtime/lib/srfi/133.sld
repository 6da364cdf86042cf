;;; SRFI 133: the vector library.
(define-library (srfi 133)
  (include-library-declarations "133/exports.scm")
  (import (scheme base) (scheme case-lambda) (hoist private srfi arguments))
  (include "133/build.scm" "133/walk.scm"))
