;;; The names that a file without `import` sees under `--std r7rs-large`.
(define-library (hoist private standard r7rs-large)
  (include-library-declarations "small.scm" "../../valued-exports.scm")
  (import (hoist valued)))
