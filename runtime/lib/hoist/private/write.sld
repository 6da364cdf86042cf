;;; `write` and its kin, in the syntax of the program's standard.
(define-library (hoist private write)
  (export display write write-shared write-simple)
  (import (hoist builtin) (only (hoist private number) dialect) (hoist private port))
  (begin
    (define-with-port (display object (port current-output))
      (unless (put-short-string object port)
        (attended write port (%display object port))))

    (define-with-port (write object (port current-output))
      (attended write port (%write object port dialect)))

    (define-with-port (write-shared object (port current-output))
      (attended write port (%write-shared object port dialect)))

    (define-with-port (write-simple object (port current-output))
      (attended write port (%write-simple object port dialect)))))
