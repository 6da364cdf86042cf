;; flags: --std rrrs
;; `read` and `write` follow the program's standard, and a transcript records both.
(transcript-on "transcript")
(display "Say: ")
(define datum (read))
(write datum)
(write-char #\!)
(newline)
(transcript-off)
(write (list (string->symbol "Upper") (read)))
(newline)

(call-with-input-file "transcript"
  (lambda (port)
    (do ((char (read-char port) (read-char port))) ((eof-object? char))
      (write-char char))))
