;; Byte-order marks, UTF-16, and bytes that are not text.
(import (scheme base) (scheme file) (scheme read) (check))

(define (through-file bytes reader)
  (call-with-port (open-binary-output-file "text")
    (lambda (port) (write-bytevector bytes port)))
  (call-with-input-file "text" reader))

;; The text of a file, if reading it whole and a character at a time agree.
(define (text . bytes)
  (define (characters port)
    (let* ((peeked (peek-char port)) (char (read-char port)))
      (if (and (char? char) (eqv? char peeked)) (cons char (characters port)) '())))
  (let* ((contents (apply bytevector bytes))
         (whole (through-file contents (lambda (port) (read-string 100 port)))))
    (and (equal? (through-file contents characters)
                 (if (string? whole) (string->list whole) '()))
         whole)))

(check (text #xef #xbb #xbf 97 #xef #xbb #xbf) "a\xfeff;")
(check (text #xef #xbb #xbf) (eof-object))
(check (map (lambda (reader) (through-file #u8(#xef #xbb #xbf 97) reader))
            (list read-char peek-char read-line read char-ready?))
       '(#\a #\a "a" a #t))
(check (call-with-port (open-binary-input-file "text") read-u8) #xef)

(check (text #xff #xfe 97 0 #xbb 3 #x3d #xd8 0 #xde) "aλ\x1f600;")
(check (text #xfe #xff 0 97 3 #xbb #xd8 #x3d #xde 0) "aλ\x1f600;")
(check (text #xff #xfe 0 #xd8 97 0 98) "\xfffd;a\xfffd;")

(check (text 99 #xe9 32 #x80 #xff) "c\xfffd; \xfffd;\xfffd;")
(check (text #xe2 #x82 97 #xe2 #x82) "\xfffd;a\xfffd;")
(check (text #xc0 #x80) "\xfffd;\xfffd;")
(check (text #xed #xa0 #x80) "\xfffd;\xfffd;\xfffd;")
(check (text #xf4 #x90 #x80 #x80) "\xfffd;\xfffd;\xfffd;\xfffd;")
(check (text 97 #xc1 #xbf #xe0 #x9f #xbf #xed #xbf #xbf #xce 97 #xe2 #x82 97 98)
       (string-append "a" (make-string 9 #\xfffd) "a\xfffd;ab"))

;; The first and last character of each size, and those around the surrogates.
(define edges "\x7f;\x80;\x7ff;\x800;\xd7ff;\xe000;\xfffd;\xffff;\x10000;\x10ffff;")
(check (apply text (let ((bytes (string->utf8 edges)))
                     (do ((i (bytevector-length bytes) (- i 1))
                          (items '() (cons (bytevector-u8-ref bytes (- i 1)) items)))
                         ((= i 0) items))))
       edges)
(check (let ((port (open-output-string)))
         (string-for-each (lambda (char) (write-char char port)) edges)
         (write-string edges port)
         (get-output-string port))
       (string-append edges edges))

(check (through-file #u8(59 #xe9 10 34 #xe9 34) read) "\xfffd;")

(check-report)
