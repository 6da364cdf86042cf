;;; Text files: writes a ledger as comma-separated values, then reads it by line and by character.

(import (scheme base) (scheme file) (scheme read) (scheme write))

(include "common/random.scm")
(include "common/report.scm")
(include "common/words.scm")

(define file "ledger.csv")

(define (write-ledger rows port)
  (let ((accounts (tabulate 100 (lambda (i) (random-word)))))
    (do ((row 0 (+ row 1)))
        ((= row rows))
      (write row port)
      (write-char #\, port)
      (write-string (random-element accounts) port)
      (write-char #\, port)
      (display (- (random-below 100000) 50000) port)
      (newline port))))

(define (last-field line)
  (do ((start (string-length line) (- start 1)))
      ((char=? (string-ref line (- start 1)) #\,)
       (substring line start (string-length line)))))

(define (total-amount port)
  (do ((line (read-line port) (read-line port))
       (total 0 (+ total (string->number (last-field line)))))
      ((eof-object? line) total)))

(define (read-field port)
  (let loop ((characters '()))
    (let ((c (read-char port)))
      (if (memv c '(#\, #\newline))
          (list->string (reverse characters))
          (loop (cons c characters))))))

(define (field-checksum port)
  (do ((checksum 0 (mix checksum (string-length (read-field port)))))
      ((eof-object? (peek-char port)) checksum)))

(when (file-exists? file)
  (delete-file file))
(let ((rows (read)))
  (call-with-output-file file (lambda (port) (write-ledger rows port))))
(report "total" (call-with-input-file file total-amount))
(report "fields" (call-with-input-file file field-checksum))
(delete-file file)
