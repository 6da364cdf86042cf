;;; A hash function that `eval` has made may take a bound or not, like a compiled one.
(import (scheme base) (scheme eval) (scheme write) (srfi 69))

(for-each (lambda (source)
            (let ((table (make-hash-table = (eval source (environment '(scheme base))))))
              (hash-table-set! table 12 'found)
              (write (hash-table-ref/default table 12 'lost))
              (newline)))
          '((lambda (n) n)
            (lambda (n bound) (modulo n bound))))
