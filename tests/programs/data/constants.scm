;;; Literals and the names of symbols cannot be changed, and copies of them can.
(import (scheme base) (check))

(check-error (set-car! '(1 2) 0))
(check-error (set-cdr! (cadr '(1 (2))) 0))
(check-error (list-set! '(1 2) 1 0))
(check-error (vector-set! #(1 2) 0 0))
(check-error (vector-fill! #(1 2) 0))
(check-error (vector-copy! #(1 2) 0 #(3)))
(check-error (string-set! "ab" 0 #\c))
(check-error (string-set! (symbol->string 'name) 0 #\g))
(check-error (string-fill! "ab" #\c))
(check-error (string-copy! "ab" 0 "c"))
(check-error (bytevector-u8-set! #u8(1 2) 0 0))
(check-error (bytevector-copy! #u8(1 2) 0 #u8(3)))

(check (let ((copy (list-copy '(1 2)))) (set-car! copy 0) copy) '(0 2))
(check (let ((copy (vector-copy #(1 2)))) (vector-set! copy 0 0) copy) #(0 2))
(check (let ((copy (string-append "ab" ""))) (string-set! copy 0 #\c) copy) "cb")
(check (let ((copy (substring "ab" 0 2))) (string-set! copy 0 #\c) copy) "cb")

(check-report)
