;;; The SREs that match one character. Each becomes a string of its members, or a predicate,
;;; which an automaton seldom calls.

(define (ascii? c) (char<? c #\x80))
(define (alphanumeric? c) (or (char-alphabetic? c) (char-numeric? c)))
(define (word-character? c) (or (alphanumeric? c) (eqv? c #\_)))
(define (punctuation? c) (char-set-contains? char-set:punctuation c))
(define (symbolic? c) (char-set-contains? char-set:symbol c))
(define (title-case? c) (char-set-contains? char-set:title-case c))
(define (cased? c) (or (char-lower-case? c) (char-upper-case? c) (title-case? c)))
(define (graphic? c) (or (alphanumeric? c) (punctuation? c) (symbolic? c)))

(define (control? c)
  (or (char<? c #\space) (eqv? c #\x85) (not (char-set-contains? char-set:printing c))))

(define (named-set name fold? ascii-only?)
  (let ((member?
         (case name
           ((any) char?)
           ((nonl) (lambda (c) (not (memv c '(#\newline #\return)))))
           ((ascii) ascii?)
           ((lower-case lower) (if fold? cased? char-lower-case?))
           ((upper-case upper) (if fold? cased? char-upper-case?))
           ((title-case title) title-case?)
           ((alphabetic alpha) char-alphabetic?)
           ((numeric num digit) char-numeric?)
           ((alphanumeric alphanum alnum) alphanumeric?)
           ((punctuation punct) punctuation?)
           ((symbol) symbolic?)
           ((graphic graph) graphic?)
           ((whitespace white space) char-whitespace?)
           ((printing print) (lambda (c) (or (graphic? c) (char-whitespace? c))))
           ((control cntrl) (if ascii-only? (lambda (c) (char<? c #\space)) control?))
           ((hex-digit xdigit)
            (lambda (c) (or (char<=? #\0 c #\9) (char<=? #\a c #\f) (char<=? #\A c #\F))))
           (else #f))))
    (if (and member? ascii-only?)
        (lambda (c) (and (ascii? c) (member? c)))
        member?)))

(define (folder fold? ascii-only?)
  (cond ((not fold?) values)
        (ascii-only? (lambda (c) (if (ascii? c) (char-foldcase c) c)))
        (else char-foldcase)))

(define (listed-set characters fold? ascii-only?)
  (define canonical (folder fold? ascii-only?))
  (define (variants c)
    (filter (lambda (other) (eqv? (canonical other) (canonical c)))
            (string->list (%case-variants c))))
  (list->string (if fold? (append-map variants characters) characters)))

(define (in-any-case member? fold? ascii-only?)
  (if fold?
      (lambda (c)
        (or (member? c)
            (and (or (ascii? c) (not ascii-only?))
                 (let ((folded (char-foldcase c)))
                   (or (member? folded) (member? (char-upcase folded)))))))
      member?))

;; `bounds` has the first and last character of each range.
(define (ranges-set bounds)
  (lambda (c)
    (let next ((bounds bounds))
      (and (pair? bounds)
           (or (char<=? (car bounds) c (cadr bounds)) (next (cddr bounds)))))))

(define (union sets) (lambda (c) (any (lambda (member?) (member? c)) sets)))
(define (intersection sets) (lambda (c) (every (lambda (member?) (member? c)) sets)))

(define (difference member? sets)
  (let ((excluded? (union sets)))
    (lambda (c) (and (member? c) (not (excluded? c))))))

(define (char-set->sre set)
  (expect 'char-set->sre char-set? "a character set" set)
  (let next ((from 0) (bounds '()))
    (let ((start (codes-search (char-set-codes set) from #t)))
      (if start
          (let ((end (codes-search (char-set-codes set) start #f)))
            (next end (cons (integer->char (- end 1)) (cons (integer->char start) bounds))))
          (list '/ (list->string (reverse bounds)))))))
