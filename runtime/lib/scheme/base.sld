;;; The base library of R7RS.
(define-library (scheme base)
  (include-library-declarations "base-exports.scm")
  (import (hoist builtin) (hoist private control) (hoist private equal) (hoist private list)
          (hoist private number) (hoist private port) (hoist private process)
          (hoist private string) (hoist private vector))
  (cond-expand
    (hoist-std-cyclone
     (include-library-declarations "../hoist/cyclone-exports.scm")
     (import (hoist cyclone)))
    (else)))
