;;; The names that a file without `import` sees under `--std r7rs`.
(define-library (hoist private standard r7rs)
  (include-library-declarations "small.scm"))
