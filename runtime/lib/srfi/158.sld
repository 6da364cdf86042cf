;;; SRFI 158: generators and accumulators.
(define-library (srfi 158)
  (include-library-declarations "158/exports.scm")
  (import (scheme base) (scheme case-lambda) (hoist private srfi arguments))
  (include "158/sources.scm" "158/operations.scm" "158/sinks.scm"))
