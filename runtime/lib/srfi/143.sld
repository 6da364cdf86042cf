;;; SRFI 143: fixnums.
(define-library (srfi 143)
  (include-library-declarations "143/exports.scm")
  (import (hoist builtin) (hoist private number) (hoist private number typed) (srfi 151))
  (include "143/fixnum.scm"))
