;;; The program behind `hoist repl`: reads, evaluates, prints, and survives errors.
;;;
;;; With no arguments it reads standard input. Otherwise they name the line editor's two pipes.
(import (scheme base) (scheme eval) (scheme file) (scheme process-context) (scheme read)
        (scheme repl) (scheme write))

(define (print value)
  (unless (eq? value (if #f #f))
    (write value)
    (newline)))

(define (report condition)
  (let ((port (current-error-port)))
    (flush-output-port)
    (write-string "error: " port)
    (cond ((error-object? condition)
           (display (error-object-message condition) port)
           (let loop ((irritants (error-object-irritants condition)) (separator ": "))
             (when (pair? irritants)
               (write-string separator port)
               (write (car irritants) port)
               (loop (cdr irritants) " "))))
          (else (write-string "uncaught exception: " port)
                (write condition port)))
    (newline port)
    (flush-output-port port)))

(define (evaluate form)
  (call-with-values (lambda () (eval form (interaction-environment)))
    (lambda results (for-each print results))))

;; The port to take forms from is looked up each time, so that a continuation from an earlier
;; entry finishes its own form and then carries on with the current entry.
(define source (current-input-port))

;; Evaluates one form, and tells whether there may be another. The rest of a line that cannot be
;; read is dropped, since it would only give further errors. A port that fails has no more forms.
(define (step)
  (let ((form (guard (condition (#t (report condition)
                                    (if (and (read-error? condition) (string? (read-line source)))
                                        '(values)
                                        (eof-object))))
                (read source))))
    (and (not (eof-object? form))
         (guard (condition (#t (report condition) #t))
           (evaluate form)
           #t))))

(define (exhaust-source)
  (when (step)
    (exhaust-source)))

;; An entry arrives as a line with its length, and then that many characters.
(define (serve entries readiness)
  (flush-output-port)
  (newline readiness)
  (flush-output-port readiness)
  (let ((size (read-line entries)))
    (unless (eof-object? size)
      (let ((text (read-string (string->number size) entries)))
        (set! source (open-input-string (if (string? text) text ""))))
      (exhaust-source)
      (serve entries readiness))))

(let ((pipes (cdr (command-line))))
  (if (null? pipes)
      (exhaust-source)
      (serve (open-input-file (car pipes)) (open-output-file (cadr pipes)))))
