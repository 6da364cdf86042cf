;;; Ports, and the input and output of characters and bytes.
(define-library (hoist private port)
  (export port? input-port? output-port? textual-port? binary-port?
          input-port-open? output-port-open?
          close-port close-input-port close-output-port call-with-port
          current-input-port current-output-port current-error-port
          open-input-string open-output-string get-output-string
          open-input-bytevector open-output-bytevector get-output-bytevector
          read-char peek-char char-ready? read-line read-string
          read-u8 peek-u8 u8-ready? read-bytevector read-bytevector!
          write-char newline write-string write-u8 write-bytevector flush-output-port
          ;; For the other private libraries.
          standard-input standard-output standard-error current-input current-output
          define-with-port put-short-string attended add-port-attendant!)
  (import (hoist builtin) (hoist private check) (hoist private control)
          (only (hoist private vector) bytevector-end string-end))
  (include "port/attended.scm" "port/current.scm" "port/buffer.scm" "port/wide.scm"
           "port/input.scm" "port/output.scm"))
