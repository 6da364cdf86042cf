;;; Calls procedures with all manner of wrong arguments.  Any outcome but a crash will do.
;;;
;;; Random arguments seldom get past a procedure's first check, so the search follows the errors:
;;; whenever a call ends in a way not seen before, each of its arguments is varied in turn.
(define-library (sweep)
  (export sweep)
  (import (scheme base) (scheme lazy) (scheme process-context) (scheme write)
          (only (srfi 14) char-set) (only (srfi 41) stream) (only (srfi 69) make-hash-table)
          (only (srfi 111) box) (only (srfi 128) make-comparator number-hash)
          (only (srfi 19) make-date make-time) (only (srfi 37) option) (only (srfi 113) bag set)
          (only (srfi 115) regexp regexp-search) (only (srfi 117) list-queue)
          (only (srfi 134) ideque) (only (srfi 146) mapping) (only (srfi 146 hash) hashmap)
          (only (srfi 181) native-transcoder utf-16-codec))
  (begin
    (define-record-type thing (make-thing part) thing? (part thing-part))

    (define most-arguments 6)
    (define most-outcomes 24)

    ;; Gives up after a while, since a caller may well go on until the answer changes.
    (define (answering answer)
      (let ((calls 0))
        (lambda arguments
          (set! calls (+ calls 1))
          (if (> calls 20) (raise 'enough) (answer arguments)))))

    (define (closed port)
      (close-port port)
      port)

    ;; Each call gets new samples, because the last one may have changed its own.
    (define-syntax samples
      (syntax-rules ()
        ((_ expression ...) (list (lambda () expression) ...))))

    (define numbers (make-comparator real? = < number-hash))

    (define modest-samples
      (samples 0 1 3 -1 256 1.5 +nan.0 -inf.0 2/3 1+2i #f #\a #\x10FFFF 'name '() (if #f #f)
               (list 1 2 3) (list #\a #\b) (list (list 'a 1) (list 'b 2)) (cons 1 2) '(1 2)
               (string) (string #\a #\λ #\c) "constant" (vector) (vector 3 1 2) #(#\a)
               (bytevector 1 255 3) #f64(1.5 2.5) #s16(1 2 3)
               (answering (lambda (arguments) #f))
               (answering (lambda (arguments) (car arguments)))
               (answering (lambda (arguments) (values 1 2)))
               (open-input-string "(a b) c") (open-input-bytevector (bytevector 1 2))
               (open-output-string) (open-output-bytevector) (closed (open-input-string "a"))
               (list (values 1 2)) (make-thing 1) thing (delay 1) (box 1) (char-set #\a)
               (stream 1 2) (make-hash-table) numbers))

    ;; The time grows with the square of the number of samples, so these come with few others.
    (define collection-samples
      (samples 0 3 -1 1.5 #f 'name (list 1 2 3) (list (cons 1 2)) (string #\a #\λ #\c) "~4"
               (answering (lambda (arguments) #f))
               (answering (lambda (arguments) (car arguments)))
               (answering (lambda (arguments) (values 1 2)))
               (open-input-bytevector (bytevector 1 2)) numbers
               (set numbers 1 3) (bag numbers 3 3) (mapping numbers 1 2 3 4) (hashmap numbers 3 4)
               (ideque 1 2 3) (ideque) (list-queue 1 2) (regexp '(: ($ alpha) (* any)))
               (regexp-search '(-> name "a") "ba") (make-date 0 1 2 3 29 2 2024 3600)
               (make-time 'time-utc 1 2) (make-time 'time-duration 1 2)
               (option '(#\a) #t #f list) (native-transcoder) (utf-16-codec)))

    (define (ring item)
      (let ((pairs (list item item)))
        (set-cdr! (cdr pairs) pairs)
        pairs))

    ;; Huge numbers and cycles may use up the memory, which ends the program.  They are kept apart,
    ;; because a huge index into a cycle is no error, and takes for ever.
    (define (sample-set name)
      (case name
        ((modest) modest-samples)
        ((collections) collection-samples)
        ((huge) (append modest-samples
                        (samples (- (expt 2 60) 1) (- (expt 2 60)) (expt 2 64) 1e300)))
        ((circular) (append modest-samples (samples (ring 1) (ring (cons 1 2)) '#0=#(1 #0#))))))

    ;; What sets an outcome apart: its message, and which argument it blames.
    (define (outcome procedure recipe)
      (let ((arguments (map (lambda (sample) (sample)) recipe)))
        (list (length arguments)
              (guard (condition
                      ((error-object? condition)
                       (let ((irritants (error-object-irritants condition)))
                         (cons (error-object-message condition)
                               (and (pair? irritants)
                                    (length (or (memq (car irritants) arguments) '()))))))
                      (else 'raised))
                (parameterize ((current-input-port (open-input-string "input"))
                               (current-output-port (open-output-string)))
                  (call-with-values (lambda () (apply procedure arguments)) describe))))))

    ;; Printing the results shows that they are well formed.
    (define (describe . results)
      (write results)
      'returned)

    (define (explore procedure samples)
      (define seen '())
      (define (try recipe)
        (let ((found (outcome procedure recipe)))
          (unless (or (member found seen) (>= (length seen) most-outcomes))
            (set! seen (cons found seen))
            (vary '() recipe))))
      (define (vary before after)
        (unless (null? after)
          (for-each (lambda (sample) (try (append before (cons sample (cdr after))))) samples)
          (vary (append before (list (car after))) (cdr after))))
      (do ((count 0 (+ count 1)))
          ((> count most-arguments))
        (set! seen '())
        (for-each (lambda (sample) (try (make-list count sample))) samples))
      (for-each (lambda (first)
                  (for-each (lambda (second) (outcome procedure (list first second))) samples))
                samples))

    ;; The command line names a set of samples, and says how many procedures to skip.  The name of
    ;; each is printed before its turn, so the last line of output shows where a run ended.
    (define (sweep names procedures)
      (let ((samples (sample-set (string->symbol (list-ref (command-line) 1))))
            (skipped (string->number (list-ref (command-line) 2))))
        (do ((names (list-tail names skipped) (cdr names))
             (rest (list-tail procedures skipped) (cdr rest)))
            ((null? rest))
          (write-string (car names))
          (newline)
          (flush-output-port)
          ;; Several libraries may export one procedure.
          (unless (memq (car rest) (cdr rest))
            (explore (car rest) samples)))))))
