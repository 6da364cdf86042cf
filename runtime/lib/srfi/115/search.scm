;;; Regexps, searches and their matches.

;; `anchor` is `bos` or `eos` if every match touches that edge, and `length` is that of every match,
;; or #f. The last four fields are promises, since a program needs few of them.
(define-record-type <regexp>
  (make-regexp source names backrefs? anchor length program seeker matcher reverser)
  regexp?
  (source regexp-source)
  (names regexp-names)
  (backrefs? regexp-backrefs?)
  (anchor regexp-anchor)
  (length regexp-length)
  (program regexp-program)
  (seeker regexp-seeker)
  (matcher regexp-matcher)
  (reverser regexp-reverser))

(define (anchor-of tree edge outermost)
  (and (pair? tree)
       (case (car tree)
         ((assert) (and (eq? (cadr tree) edge) edge))
         ((seq) (and (pair? (cdr tree)) (anchor-of (outermost (cdr tree)) edge outermost)))
         ((or) (every (lambda (choice) (anchor-of choice edge outermost)) (cdr tree)))
         ((group) (anchor-of (list-ref tree 2) edge outermost))
         (else #f))))

(define (compile-sre sre)
  (let*-values (((tree names features) (parse-sre sre))
                ((policy) (if (memq 'non-greedy features) 'first 'longest)))
    (make-regexp sre names (and (memq 'backrefs features) #t)
                 (or (anchor-of tree 'bos car) (anchor-of tree 'eos last))
                 (fixed-length tree)
                 (delay (compile-tree tree #t))
                 (delay (make-seeker tree (literal-length tree)
                                     (make-automaton tree #t policy features) #f 0 0))
                 (delay (make-automaton tree #t 'all features))
                 (delay (make-automaton tree #f 'all features)))))

;; An SRE that is a constant of the program is compiled once, however often it is used.
(define compiled-constants (make-table eq? hash #f))

(define (sre->regexp sre)
  (cond ((regexp? sre) sre)
        ((not (or (symbol? sre) (and (or (pair? sre) (string? sre)) (%immutable? sre))))
         (compile-sre sre))
        ((lookup compiled-constants sre))
        (else (let ((compiled (compile-sre sre)))
                (table-set! compiled-constants sre compiled)
                compiled))))

;; The SRFI leaves the meaning of the flags to each implementation.
(define (regexp sre . flags)
  (sre->regexp (if (any (lambda (flag) (memq flag '(i ci case-insensitive))) flags)
                   (list 'w/nocase sre)
                   sre)))

(define-syntax rx
  (syntax-rules ()
    ((_ sre ...) (regexp `(: sre ...)))))

(define (regexp->sre re) (regexp-source (sre->regexp re)))

(define (valid-sre? object)
  (guard (condition ((error-object? condition) #f))
    (regexp? (sre->regexp object))))

;; `slots` has the start and the end of each submatch, or is #f until one is asked for.
(define-record-type regexp-match
  (make-match regexp subject start end slots)
  regexp-match?
  (regexp match-regexp)
  (subject match-subject)
  (start match-start)
  (end match-end)
  (slots known-slots set-known-slots!))

(define (find-slots re subject from to)
  (let* ((slots (make-vector (* 2 (+ (length (regexp-names re)) 1)) #f))
         (end (backtrack (force (regexp-program re)) (regexp-names re) (regexp-backrefs? re)
                         subject slots from to)))
    (vector-set! slots 0 from)
    (vector-set! slots 1 end)
    slots))

(define (match-slots match)
  (unless (known-slots match)
    (set-known-slots! match (find-slots (match-regexp match) (match-subject match)
                                        (match-start match) (match-end match))))
  (known-slots match))

(define (match-by-backtracking re subject from to)
  (let ((slots (find-slots re subject from to)))
    (and (vector-ref slots 1) (make-match re subject from (vector-ref slots 1) slots))))

(define (search re subject from)
  (define (ending-at end from)
    (let ((start (last-match-backwards (force (regexp-reverser re)) subject end from)))
      (and start (make-match re subject start end #f))))
  (cond ((regexp-backrefs? re)
         (let next ((i from))
           (or (match-by-backtracking re subject i #f)
               (and (< i (subject-end subject)) (next (+ i 1))))))
        ((eq? (regexp-anchor re) 'eos) (ending-at (subject-end subject) from))
        ((regexp-anchor re)
         (let* ((automaton (seeker-automaton (force (regexp-seeker re))))
                (end (last-match-forwards automaton subject from #f)))
           (and end (make-match re subject from end #f))))
        (else (let-values (((from end) (seek (force (regexp-seeker re)) subject from))
                           ((length) (regexp-length re)))
                (cond ((not end) #f)
                      (length (make-match re subject (- end length) end #f))
                      (else (ending-at end from)))))))

;; An end of #f is the end of the string.
(define (subject-of who text start end)
  (let* ((size (in-string who text))
         (end (or end size)))
    (check-range who start end size)
    (make-subject text start end '())))

(define-optional (regexp-search re text) ((start 0) (end #f))
  (search (sre->regexp re) (subject-of 'regexp-search text start end) start))

(define (match-whole re subject)
  (let ((start (subject-start subject))
        (end (subject-end subject)))
    (if (regexp-backrefs? re)
        (match-by-backtracking re subject start end)
        (and (eqv? (last-match-forwards (force (regexp-matcher re)) subject start #f) end)
             (make-match re subject start end #f)))))

(define-optional (regexp-matches re text) ((start 0) (end #f))
  (match-whole (sre->regexp re) (subject-of 'regexp-matches text start end)))

(define-optional (regexp-matches? re text) ((start 0) (end #f))
  (and (match-whole (sre->regexp re) (subject-of 'regexp-matches? text start end)) #t))

(define (names-of who match)
  (expect who regexp-match? "a regexp match" match)
  (regexp-names (match-regexp match)))

(define (regexp-match-count match) (length (names-of 'regexp-match-count match)))

;; Gives (receive start end), or #f if the submatch took no part.
(define (with-submatch who match field receive)
  (let ((names (names-of who match)))
    (cond ((eqv? field 0) (receive (match-start match) (match-end match)))
          ((null? (submatch-numbers names field))
           (fail who "the regexp has no such submatch" field))
          (else (let* ((slots (match-slots match))
                       (number (matched-submatch slots names field)))
                  (and number (receive (vector-ref slots (* 2 number))
                                       (vector-ref slots (+ (* 2 number) 1)))))))))

(define (submatch who match field)
  (with-submatch who match field
                 (lambda (start end) (substring (subject-text (match-subject match)) start end))))

(define (regexp-match-submatch match field) (submatch 'regexp-match-submatch match field))

(define (regexp-match-submatch-start match field)
  (with-submatch 'regexp-match-submatch-start match field (lambda (start end) start)))

(define (regexp-match-submatch-end match field)
  (with-submatch 'regexp-match-submatch-end match field (lambda (start end) end)))

(define (regexp-match->list match)
  (do ((number (length (names-of 'regexp-match->list match)) (- number 1))
       (texts '() (cons (regexp-match-submatch match number) texts)))
      ((negative? number) texts)))
