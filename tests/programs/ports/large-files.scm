;; skip: stress
;; Characters, line ends and tokens that straddle the edges of a port's buffer.
(import (scheme base) (scheme file) (scheme read) (scheme write) (check))

(define (drain reader)
  (call-with-input-file "large"
    (lambda (port)
      (do ((item (reader port) (reader port))
           (items '() (cons item items)))
          ((eof-object? item) (reverse items))))))

;; A line is 15 bytes, so the edges of the buffers fall at every place in it.
(define count 70000)
(define word "aλ€\x1f600;bcd")
(define line (string-append word "\r\n"))
(define whole (apply string-append (make-list count line)))

(call-with-output-file "large" (lambda (port) (write-string whole port)))
(check (equal? (drain read-line) (make-list count word)) #t)
(check (equal? (drain read) (make-list count (string->symbol word))) #t)
(check (equal? (list->string (drain read-char)) whole) #t)
(check (equal? (apply string-append (drain (lambda (port) (read-string 1000 port)))) whole) #t)

(call-with-output-file "large"
  (lambda (port) (string-for-each (lambda (char) (write-char char port)) whole)))
(check (equal? (call-with-port (open-binary-input-file "large")
                 (lambda (port) (read-bytevector (expt 10 9) port)))
               (string->utf8 whole))
       #t)

(call-with-port (open-binary-output-file "large")
  (lambda (port)
    (write-bytevector #u8(#xff #xfe) port)
    (do ((i 0 (+ i 1))) ((= i count))
      (write-bytevector #u8(#xac #x20 #x3d #xd8 0 #xde 13 0 10 0) port))))
(check (equal? (drain read-line) (make-list count "€\x1f600;")) #t)

(define long (make-string 300000 #\x))
(with-output-to-file "large" (lambda () (display ";") (display long) (newline) (write long)))
(check (equal? (drain read) (list long)) #t)
(check (map string-length (drain read-line)) '(300001 300002))

(check-report)
