;;; The names that a file without `import` sees under `--std ieee`.
(define-library (hoist private standard ieee)
  (include-library-declarations "older.scm"))
