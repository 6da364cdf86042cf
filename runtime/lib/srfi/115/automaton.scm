;;; Running all the ways to match at once.
;;;
;;; The threads are the instructions that wait for the next character, best first. While a scan is
;;; *seeding*, it starts a new thread at each position, and it is *idle* if it has no other. The
;;; policy says which threads a match ends:
;;;
;;;     first     all worse ones
;;;     longest   those that started later; #f stands between threads with different starts
;;;     all       none

;; Steps that depend on more than the two neighbours cannot be remembered.
(define-record-type automaton
  (new-automaton program forward? policy asserts? remembers? states starts wide size)
  automaton?
  (program automaton-program)
  (forward? automaton-forward?)
  (policy automaton-policy)
  (asserts? automaton-asserts?)
  (remembers? automaton-remembers?)
  (states automaton-states set-automaton-states!)
  (starts automaton-starts set-automaton-starts!)
  (wide automaton-wide set-automaton-wide!)
  (size automaton-size set-automaton-size!))

(define (make-automaton tree forward? policy features)
  (let ((automaton (new-automaton (compile-tree tree forward?) forward? policy
                                  (and (memq 'assertions features) #t)
                                  (not (memq 'context features))
                                  #f #f #f 0)))
    (forget-states! automaton)
    automaton))

(define (char-ahead automaton subject i)
  (if (automaton-forward? automaton) (char-after subject i) (char-before subject i)))

;; Gives whether a thread matches at `i`, and the threads and the seeding after the next character.
(define (step automaton threads seeding? subject i)
  (define program (automaton-program automaton))
  (define policy (automaton-policy automaton))
  (define c (char-ahead automaton subject i))
  (define seen (make-bytevector (program-size program) 0))
  (define matched? #f)
  (define moved '())
  (define (visit instruction)
    (when (and (eq? (bytevector-u8-ref seen (instruction-number instruction)) 0)
               (not (and matched? (eq? policy 'first))))
      (bytevector-u8-set! seen (instruction-number instruction) 1)
      (let ((operand (instruction-operand instruction))
            (next (instruction-next instruction)))
        (case (instruction-operation instruction)
          ((set) (when (and c (operand c)) (set! moved (cons next moved))))
          ((split) (visit next) (visit operand))
          ((save) (visit next))
          ((assert) (when (boundary? operand subject i) (visit next)))
          ((look) (when (look-holds? operand subject i) (visit next)))
          (else (set! matched? #t))))))
  (define (settled?) (and matched? (not (eq? policy 'all))))
  (define (separate!)
    (when (and (eq? policy 'longest) (pair? moved) (car moved))
      (set! moved (cons #f moved))))
  (let next ((threads threads))
    (cond ((and (pair? threads) (car threads)) (visit (car threads)) (next (cdr threads)))
          ((settled?))
          ((pair? threads) (separate!) (next (cdr threads)))
          (seeding? (separate!) (visit (program-entry program)))))
  (values matched?
          (reverse (if (and (pair? moved) (not (car moved))) (cdr moved) moved))
          (and seeding? (not (settled?)))))

(define (first-threads automaton seeding?)
  (if seeding? '() (list (program-entry (automaton-program automaton)))))

;; Calls `found` with each position at which there is a match, and remembers nothing. If it is idle
;; after `horizon`, it stops and gives the position.
(define (simulate automaton subject from to seeding? horizon found)
  (let next ((threads (first-threads automaton seeding?)) (seeding? seeding?) (i from))
    (if (and (null? threads) (> i horizon))
        i
        (let-values (((matched? threads seeding?) (step automaton threads seeding? subject i)))
          (when matched? (found i))
          (and (not (= i to))
               (or seeding? (pair? threads))
               (next threads seeding? (if (automaton-forward? automaton) (+ i 1) (- i 1))))))))
