;; status: 1
;; `emergency-exit` flushes the output, but runs no after thunk.
(import (scheme base) (scheme process-context))

(dynamic-wind
  (lambda () (write-string "before\n"))
  (lambda () (emergency-exit #f))
  (lambda () (write-string "after\n")))
