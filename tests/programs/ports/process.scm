;; status: 3
;; The process and the clocks. `exit` runs the pending after thunks, innermost first.
(import (scheme base) (scheme process-context) (scheme time) (scheme write) (check))

(check (map string? (command-line)) '(#t))
(check (get-environment-variable "no such variable") #f)
(check (get-environment-variable "") #f)
(check (get-environment-variable "PATH\x0;") #f)
(check (cdr (assoc "PATH" (get-environment-variables))) (get-environment-variable "PATH"))
(check (and (inexact? (current-second)) (< 1e9 (current-second) 1e10)) #t)
(check (let* ((before (current-jiffy)) (after (current-jiffy)))
         (and (exact-integer? before) (<= before after)))
       #t)
(check (jiffies-per-second) 1000000)
(check (and (memq 'r7rs (features)) (memq 'hoist (features)) #t) #t)
(check-report)

(define (with-farewell farewell thunk)
  (dynamic-wind (lambda () #f) thunk (lambda () (display farewell))))

(write-string "to the error port\n" (current-error-port))
(with-farewell "outer\n" (lambda () (with-farewell "inner\n" (lambda () (exit 3)))))
(display "not reached")
