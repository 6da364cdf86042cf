;;; The text that is searched, and the assertions that hold at its positions.

;; `tables` has a byte for each position, for each look-around that has been asked about and for the
;; boundaries of graphemes.
(define-record-type subject
  (make-subject text start end tables)
  subject?
  (text subject-text)
  (start subject-start)
  (end subject-end)
  (tables subject-tables set-subject-tables!))

;; Each of these gives #f at the edge.
(define (char-before subject i)
  (and (> i (subject-start subject)) (string-ref (subject-text subject) (- i 1))))

(define (char-after subject i)
  (and (< i (subject-end subject)) (string-ref (subject-text subject) i)))

;; All that a boundary, other than a grapheme's, asks about a neighbour.
(define character-kinds 6)

(define (character-kind c)
  (cond ((not c) 0)
        ((eqv? c #\newline) 1)
        ((eqv? c #\return) 2)
        ((not (word-character? c)) 3)
        ((ascii? c) 4)
        (else 5)))

(define (boundary? name subject i)
  (let ((before (char-before subject i))
        (after (char-after subject i)))
    (define (word? c)
      (and c (word-character? c) (or (ascii? c) (memq name '(bow eow nwb))) #t))
    (define (line-end? c)
      (and (memv c '(#f #\newline #\return))
           (not (and (eqv? before #\return) (eqv? after #\newline)))))
    (define (between-graphemes?) (marked? subject 'graphemes mark-graphemes! i))
    (case name
      ((bos) (not before))
      ((eos) (not after))
      ((bol) (line-end? before))
      ((eol) (line-end? after))
      ((bow ascii-bow) (and (word? after) (not (word? before))))
      ((eow ascii-eow) (and (word? before) (not (word? after))))
      ((nwb ascii-nwb) (eq? (word? before) (word? after)))
      ((bog) (and after (between-graphemes?)))
      ((eog) (and before (between-graphemes?)))
      (else (not (between-graphemes?))))))

(define (marked? subject key mark-all! i)
  (let ((known (assq key (subject-tables subject))))
    (if known
        (eq? (bytevector-u8-ref (cdr known) (- i (subject-start subject))) 1)
        (let ((table (make-bytevector (+ (- (subject-end subject) (subject-start subject)) 1) 0)))
          (mark-all! subject
                     (lambda (i) (bytevector-u8-set! table (- i (subject-start subject)) 1)))
          (set-subject-tables! subject (cons (cons key table) (subject-tables subject)))
          (marked? subject key mark-all! i)))))

(define (look-holds? look subject i)
  (define (mark-all! subject mark!)
    (let ((automaton (force (look-automaton look)))
          (start (subject-start subject))
          (end (subject-end subject)))
      (if (look-ahead? look)
          (simulate automaton subject end start #t end mark!)
          (simulate automaton subject start end #t end mark!))))
  (eq? (marked? subject look mark-all! i) (look-positive? look)))

;;; Extended grapheme clusters, by the rules of UAX #29

;; In the order of `%grapheme-class`.
(define classes
  #(other control joiner linker conjunct-extend extend spacing prepend regional l v t lv lvt
          consonant pictograph))

(define (extending? class) (memq class '(joiner linker conjunct-extend extend)))

;; `run` is what the cluster so far has begun: a flag, an emoji sequence or an Indic conjunct.
(define (joined? before after run)
  (cond ((or (eq? before 'control) (eq? after 'control)) #f)
        ((or (extending? after) (eq? after 'spacing) (eq? before 'prepend)) #t)
        (else (case after
                ((l lv lvt) (eq? before 'l))
                ((v) (memq before '(l v lv)))
                ((t) (memq before '(v t lv lvt)))
                ((regional) (eq? run 'half-flag))
                ((pictograph) (eq? run 'joined-emoji))
                ((consonant) (eq? run 'linked))
                (else #f)))))

(define (next-run run class)
  (case class
    ((regional) (and (not (eq? run 'half-flag)) 'half-flag))
    ((pictograph) 'emoji)
    ((consonant) 'conjunct)
    (else (and (extending? class)
               (case run
                 ((emoji) (if (eq? class 'joiner) 'joined-emoji 'emoji))
                 ((conjunct linked) (case class ((linker) 'linked) ((extend) #f) (else run)))
                 (else #f))))))

(define (mark-graphemes! subject mark!)
  (let next ((i (subject-start subject)) (before 'control) (run #f))
    (let* ((c (char-after subject i))
           (after (if c (vector-ref classes (%grapheme-class c)) 'control)))
      (unless (or (joined? before after run)
                  (and (eqv? c #\newline) (eqv? (char-before subject i) #\return)))
        (mark! i))
      (when c (next (+ i 1) after (next-run run after))))))
