(define-library (shapes area)
  (include-library-declarations "interface.scm")
  (cond-expand
   ((library (no such library)) (import (no such library)))
   (else (import (scheme base))))
  (include-ci "formulas.scm"))
