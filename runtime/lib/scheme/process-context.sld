;;; The command line, the environment and the end of the process.
(define-library (scheme process-context)
  (export command-line emergency-exit exit get-environment-variable get-environment-variables)
  (import (hoist private process)))
