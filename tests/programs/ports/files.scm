;; Ports on files.
(import (scheme base) (scheme file) (scheme read) (scheme write) (check))

(define (contents name)
  (call-with-port (open-binary-input-file name)
    (lambda (port) (read-bytevector 1000 port))))

(define (failure thunk)
  (guard (error ((file-error? error)
                 (cons (error-object-message error) (error-object-irritants error))))
    (thunk)))

(check (file-exists? "é t.txt") #f)
(check (call-with-output-file "é t.txt" (lambda (port) (write-string "aλ\n" port) 'done)) 'done)
(check (file-exists? "é t.txt") #t)
(check (contents "é t.txt") #u8(97 206 187 10))
(check (call-with-input-file "é t.txt" read-line) "aλ")
(delete-file "é t.txt")
(check (file-exists? "é t.txt") #f)

(with-output-to-file "data" (lambda () (write '(1 "two"))))
(check (with-input-from-file "data" read) '(1 "two"))
(check-error (call-with-output-file "data" (contents "data")))
(check (with-input-from-file "data" read) '(1 "two"))

(define port (open-binary-output-file "data"))
(write-u8 1 port)
(check (contents "data") (eof-object))
(flush-output-port port)
(check (contents "data") #u8(1))
(close-port port)
(close-port port)
(check-error (write-u8 1 port))

;; A file may grow after its end has been read.
(define writer (open-output-file "log"))
(define reader (open-input-file "log"))
(check (read-char reader) (eof-object))
(write-string "more\r" writer)
(flush-output-port writer)
(check (read-line reader) "more")
(write-string "\nlast" writer)
(close-port writer)
(check (read-line reader) "last")

;; An escape restores the current port.
(define console (current-output-port))
(call/cc (lambda (escape) (with-output-to-file "data" (lambda () (escape #f)))))
(check (eq? (current-output-port) console) #t)

(check (failure (lambda () (open-input-file "missing")))
       '("open-input-file: No such file or directory" "missing"))
(check (failure (lambda () (open-binary-input-file ".")))
       '("open-binary-input-file: Is a directory" "."))
(check (failure (lambda () (open-output-file "missing/file")))
       '("open-output-file: No such file or directory" "missing/file"))
(check (failure (lambda () (delete-file "missing")))
       '("delete-file: No such file or directory" "missing"))
(check (cdr (failure (lambda () (open-output-file "a\x0;b")))) '("a\x0;b"))
(check (file-exists? "log\x0;") #f)

(with-output-to-file "data" (lambda () (display "(a\n b)\n\n)")))
(check (guard (error ((read-error? error) (error-object-message error)))
         (with-input-from-file "data" (lambda () (read) (read))))
       "read: data:4: unexpected `)`")

(check-report)
