;;; An exact calculator: reads one formula a line, and prints its value.
(import (scheme base) (scheme write) (calculator scan) (calculator parse) (calculator evaluate))

(define (answer line)
  (guard (condition ((error-object? condition) (error-object-message condition)))
    (evaluate (parse (scan line)))))

(do ((line (read-line) (read-line)))
    ((eof-object? line))
  (display (answer line))
  (newline))
