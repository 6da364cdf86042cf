#!/usr/bin/env -S hoist run
;;; Prints the five commonest words of the files named on the command line, or of standard input.
(import (scheme base) (scheme char) (scheme file) (scheme process-context) (scheme write)
        (only (srfi 1) take) (srfi 69) (only (srfi 132) list-sort))

(define counts (make-hash-table string=? string-hash))

;; The next run of letters, folded to lower case, or an end-of-file object.
(define (read-word port)
  (let loop ((letters '()))
    (let ((next (read-char port)))
      (cond ((and (char? next) (char-alphabetic? next)) (loop (cons next letters)))
            ((pair? letters) (string-foldcase (list->string (reverse letters))))
            ((eof-object? next) next)
            (else (loop '()))))))

(define (count-words! port)
  (let ((word (read-word port)))
    (unless (eof-object? word)
      (hash-table-update!/default counts word (lambda (count) (+ count 1)) 0)
      (count-words! port))))

(define (commoner? one other)
  (or (> (cdr one) (cdr other))
      (and (= (cdr one) (cdr other))
           (string<? (car one) (car other)))))

(define (show entry)
  (for-each display (list (cdr entry) " " (car entry) "\n")))

(let ((files (cdr (command-line))))
  (if (null? files)
      (count-words! (current-input-port))
      (for-each (lambda (file) (call-with-input-file file count-words!)) files)))

(let ((ranking (list-sort commoner? (hash-table->alist counts))))
  (for-each show (take ranking (min 5 (length ranking)))))
