;;; What Cyclone Scheme adds to its (scheme base).
(define-library (hoist cyclone)
  (include-library-declarations "cyclone-exports.scm")
  (import (hoist builtin) (hoist private check) (hoist private control) (hoist private list)
          (srfi 8))
  (include "private/cyclone/base.scm" "private/cyclone/record.scm"))
