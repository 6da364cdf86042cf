;;; The names that a file without `import` sees under `--std r4rs`.
(define-library (hoist private standard r4rs)
  (include-library-declarations "older.scm"))
