;;; What the Valued Fascicle of R7RS-large adds to R7RS-small.
(define-library (hoist valued)
  (include-library-declarations "valued-exports.scm")
  (import (hoist private number valued) (hoist private number vector) (hoist private unicode)
          (hoist private vector)))
