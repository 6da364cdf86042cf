;;; Seeking the end of the first match, with the automaton near the clues and a sieve elsewhere.
;;;
;;; Which clue is rare depends on the text, so a seeker tries each, and keeps to the one that skips
;;; most for the same number of stops.

;; `clues` is #f until the seeker has `covered` enough text. After that, the first clue is on trial,
;; and has skipped that much with so many `stops`.
(define-record-type seeker
  (make-seeker tree literal-length automaton clues covered stops)
  seeker?
  (tree seeker-tree)
  (literal-length seeker-literal-length)
  (automaton seeker-automaton)
  (clues seeker-clues set-seeker-clues!)
  (covered seeker-covered set-seeker-covered!)
  (stops seeker-stops set-seeker-stops!))

;; Finding the clues costs about as much as scanning this many characters.
(define patience 4000)

(define stops-in-trial 256)

;; To start a sieve costs about as much as scanning this many characters.
(define shortest-skip 16)

(define (cover! seeker count)
  (set-seeker-covered! seeker (%fx+ (seeker-covered seeker) count)))

(define (begin-trial! seeker clues)
  (set-seeker-clues! seeker clues)
  (set-seeker-covered! seeker 0)
  (set-seeker-stops! seeker 0))

(define (end-trial! seeker clues)
  (define (hope clue) (or (clue-yield clue) +inf.0))
  (set-clue-yield! (car clues) (seeker-covered seeker))
  (begin-trial! seeker (list-sort (lambda (a b) (> (hope a) (hope b))) clues)))

;; No match starts between `from` and this, if the clue is first `found` there.
(define (earliest-start clue text from found)
  (let ((limit (if (clue-lead clue) (max from (- found (clue-lead clue))) from))
        (alphabet (clue-alphabet clue)))
    (let back ((i found))
      (if (and (%fx< limit i)
               (let ((code (char->integer (%char-ref text (%fx+ i -1)))))
                 (or (>= code 128) (eq? (%u8-ref alphabet code) 1))))
          (back (%fx+ i -1))
          i))))

;; Gives a position before which no match starts, and the end of the first match or #f. A scan stops
;; only where it has no thread, and the next starts no earlier, so the time is linear.
(define (seek seeker subject from)
  (define automaton (seeker-automaton seeker))
  (define clues (seeker-clues seeker))
  (define text (subject-text subject))
  (define end (subject-end subject))
  (define (stop-at found)
    (let* ((start (earliest-start (car clues) text from found))
           (horizon (if (< (- start from) shortest-skip) (+ found shortest-skip) found)))
      (cover! seeker (%fx- start from))
      (set-seeker-stops! seeker (%fx+ (seeker-stops seeker) 1))
      (when (eq? (seeker-stops seeker) stops-in-trial) (end-trial! seeker clues))
      (let-values (((last idle) (scan-forwards automaton subject start #t horizon)))
        (if idle (seek seeker subject idle) (values start last)))))
  (cond ((pair? clues)
         (let ((found (%sift text from end (clue-sieve (car clues)))))
           (cond ((not found) (cover! seeker (%fx- end from)) (values end #f))
                 ((seeker-literal-length seeker)
                  => (lambda (length)
                       (values found (and (<= length (%fx- end found)) (%fx+ found length)))))
                 (else (stop-at found)))))
        ((or clues (< (+ (seeker-covered seeker) (- end from)) patience))
         (unless clues (cover! seeker (%fx- end from)))
         (values from (last-match-forwards automaton subject from #t)))
        (else (begin-trial! seeker (find-clues (seeker-tree seeker)))
              (seek seeker subject from))))
