;;; The environment in which definitions can be evaluated.
(define-library (scheme repl)
  (export interaction-environment)
  (import (hoist private eval)))
