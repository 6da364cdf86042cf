;;; The names that a file without `import` sees under `--std cyclone`.
(define-library (hoist private standard cyclone)
  (include-library-declarations "small.scm" "../../cyclone-exports.scm")
  (import (hoist cyclone)))
