;;; SRFI 151: bitwise operations on exact integers. SRFIs 60 and 143 are built on these.
(define-library (srfi 151)
  (include-library-declarations "151/exports.scm")
  (import (hoist builtin) (hoist private check) (hoist private number) (hoist private number typed)
          (only (hoist private list) list?))
  (include "151/logic.scm" "151/field.scm" "151/sequence.scm"))
