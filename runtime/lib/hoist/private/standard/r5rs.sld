;;; The names that a file without `import` sees under `--std r5rs`.
(define-library (hoist private standard r5rs)
  (include-library-declarations "older.scm"))
