;;; SRFI 41: streams.
(define-library (srfi 41)
  (include-library-declarations "41/exports.scm")
  (import (scheme base) (scheme case-lambda) (hoist private srfi arguments))
  (include "41/primitive.scm" "41/syntax.scm" "41/derived.scm"))
