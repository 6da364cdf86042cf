;;; The names that a file without `import` sees under `--std rrrs`.
(define-library (hoist private standard rrrs)
  (include-library-declarations "older.scm" "../../rrrs-exports.scm")
  (import (hoist rrrs)))
