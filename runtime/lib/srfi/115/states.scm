;;; Remembering the steps of an automaton, which makes it deterministic.
;;;
;;; A state is a vector with a move for each ASCII character and one for the edge of the text. The
;;; other moves are in the table `wide`, and the state has a cache of them. A move is #f until it is
;;; known. Then it is the next state, or #t if no thread is left, or a list of either if there is a
;;; match before the character.

(define edge-slot 128)
(define threads-slot 129)
(define seeding-slot 130)
(define number-slot 131)
(define cache-slot 132)
(define state-size 133)

;; A cache holds a code and its move for each value of the code's low bits, which tell apart the
;; letters of an alphabet.
(define cache-size 256)
(define (cache-index code) (%fxand (%fx+ code code) (- cache-size 2)))

;; An automaton starts afresh when it has grown to this many words, which is 4 MiB.
(define most-words 500000)

(define (forget-states! automaton)
  (set-automaton-states! automaton (make-table equal? hash #f))
  (set-automaton-starts! automaton (make-vector (* 2 character-kinds) #f))
  (set-automaton-wide! automaton (make-table eqv? hash #f))
  (set-automaton-size! automaton 0))

(define (grow! automaton words)
  (set-automaton-size! automaton (+ (automaton-size automaton) words))
  (when (> (automaton-size automaton) most-words)
    (forget-states! automaton)))

(define (lookup table key)
  (let ((entry (table-find table key)))
    (and entry (table-value table entry))))

(define (context automaton behind)
  (if (automaton-asserts? automaton) (character-kind behind) 0))

(define states-made 0)

(define (state-for automaton threads seeding? context)
  (let ((key (cons context (cons seeding? (map (lambda (thread)
                                                 (and thread (instruction-number thread)))
                                               threads)))))
    (or (lookup (automaton-states automaton) key)
        (let ((state (make-vector state-size #f)))
          (vector-set! state threads-slot threads)
          (vector-set! state seeding-slot seeding?)
          (vector-set! state number-slot states-made)
          (set! states-made (+ states-made 1))
          (grow! automaton (+ state-size (* 4 (length threads))))
          (table-set! (automaton-states automaton) key state)
          state))))

(define (make-start! automaton index seeding? context)
  (let ((state (state-for automaton (first-threads automaton seeding?) seeding? context)))
    (vector-set! (automaton-starts automaton) index state)
    state))

(define-syntax start-state
  (syntax-rules ()
    ((_ automaton seeding? behind)
     (let* ((context (if (automaton-asserts? automaton) (character-kind behind) 0))
            (index (%fx+ (%fx+ context context) (if seeding? 1 0))))
       (or (%vector-ref (automaton-starts automaton) index)
           (make-start! automaton index seeding? context))))))

(define (learn-move! automaton state subject i)
  (define c (char-ahead automaton subject i))
  (define (work-out)
    (let-values (((matched? threads seeding?)
                  (step automaton (vector-ref state threads-slot) (vector-ref state seeding-slot)
                        subject i)))
      (let ((next (or (not (and c (or seeding? (pair? threads))))
                      (state-for automaton threads seeding? (context automaton c)))))
        (if matched? (list next) next))))
  (if (and c (not (ascii? c)))
      (let* ((code (char->integer c))
             (key (+ (* (vector-ref state number-slot) #x110000) code))
             (move (or (lookup (automaton-wide automaton) key)
                       (let ((move (work-out)))
                         (grow! automaton 6)
                         (table-set! (automaton-wide automaton) key move)
                         move))))
        (unless (vector-ref state cache-slot)
          (grow! automaton cache-size)
          (vector-set! state cache-slot (make-vector cache-size #f)))
        (vector-set! (vector-ref state cache-slot) (cache-index code) code)
        (vector-set! (vector-ref state cache-slot) (+ (cache-index code) 1) move))
      (vector-set! state (if c (char->integer c) edge-slot) (work-out))))

(define-syntax known-move
  (syntax-rules ()
    ((_ state c)
     (let ((code (char->integer c)))
       (if (%fx< code edge-slot)
           (%vector-ref state code)
           (let ((cache (%vector-ref state cache-slot)))
             (and cache
                  (eq? (%vector-ref cache (cache-index code)) code)
                  (%vector-ref cache (%fx+ (cache-index code) 1)))))))))

;; Gives the last position of a match on the way from `from` to `to`, or #f; and the position at
;; which it has stopped because it is idle after `horizon`, or #f. The inner loop has no call.
(define-syntax scan
  (syntax-rules ()
    ((_ automaton subject from to seeding? horizon behind ahead stride offset)
     (if (automaton-remembers? automaton)
         (let ((text (subject-text subject)))
           (let resume ((state (start-state automaton seeding? (behind subject from)))
                        (i from)
                        (last #f))
             (define (learn state i last)
               (learn-move! automaton state subject i)
               (resume state i last))
             (let next ((state state) (i i) (last last))
               (if (eq? i to)
                   (let* ((c (ahead subject i))
                          (move (if c (known-move state c) (%vector-ref state edge-slot))))
                     (if move (values (if (pair? move) i last) #f) (learn state i last)))
                   (let ((move (known-move state (%char-ref text (%fx+ i offset))))
                         (after (%fx+ i stride)))
                     (cond ((vector? move)
                            (if (and horizon (%fx< horizon after)
                                     (null? (%vector-ref move threads-slot)))
                                (values #f after)
                                (next move after last)))
                           ((pair? move)
                            (if (vector? (car move)) (next (car move) after i) (values i #f)))
                           (move (values last #f))
                           (else (learn state i last))))))))
         (let* ((last #f)
                (idle (simulate automaton subject from to seeding?
                                (or horizon (subject-end subject)) (lambda (i) (set! last i)))))
           (values last idle))))))

(define (scan-forwards automaton subject from seeding? horizon)
  (let ((end (subject-end subject)))
    (scan automaton subject from end seeding? horizon char-before char-after 1 0)))

(define (last-match-forwards automaton subject from seeding?)
  (let*-values (((end) (subject-end subject))
                ((last idle)
                 (scan automaton subject from end seeding? #f char-before char-after 1 0)))
    last))

(define (last-match-backwards automaton subject from to)
  (let-values (((last idle) (scan automaton subject from to #f #f char-after char-before -1 -1)))
    last))
