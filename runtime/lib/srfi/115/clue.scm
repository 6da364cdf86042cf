;;; Finding the *clues* of a pattern, by which a search skips the text that cannot match.
;;;
;;; A clue is a few *strands*, one of which every match contains. A strand is a short list of sets
;;; of characters, which stand one after another. In
;;;
;;;     (: (+ num) " " (or "GET" "PUT") (* nonl) "ms")
;;;
;;; one clue has the strands " GET" and " PUT", and another has "ms". The runtime seeks all the
;;; strands of a clue at once, with a sieve: see runtime/src/text/sieve.

;; These bound the work of finding clues, and of sifting. A sieve tells eight strands apart.
(define most-parts 64)
(define most-clues 8)
(define most-strands 128)
(define distinct-strands 8)
(define longest-strand 15)
(define probes-in-round 3)

;; A clue that is expected at more of the places than this saves less than it costs.
(define commonest-clue 0.04)

;; What a sieve is told of a set, and a guess at how much of a text is in the set.
(define-record-type sketch
  (make-sketch members share)
  sketch?
  (members sketch-members)
  (share sketch-share))

(define (share-of c)
  (cond ((eqv? c #\space) 0.1)
        ((memv c '(#\e #\t #\a #\o #\i #\n #\s #\r #\0 #\1 #\2)) 0.05)
        ((or (char<=? #\a c #\z) (char<=? #\0 c #\9)) 0.02)
        ((char<=? #\A c #\Z) 0.003)
        (else 0.006)))

(define (characters-from code) (map integer->char (iota 128 code)))

;; A predicate is asked only about ASCII. To a sieve, the next 128 characters stand for all others.
(define (sketch-set tree)
  (let ((members (cond ((char? tree) (list tree))
                       ((string? tree) (string->list tree))
                       (else (filter tree (characters-from 0))))))
    (make-sketch (list->string (append members (if (procedure? tree) (characters-from 128) '())))
                 (min 1.0 (fold + 0.0 (map share-of members))))))

;; The parts that every match has, in order.
(define (necessary-parts tree)
  (case (and (pair? tree) (car tree))
    ((seq) (append-map necessary-parts (cdr tree)))
    ((group) (necessary-parts (list-ref tree 2)))
    ((repeat) (let-values (((least most greedy? body) (apply values (cdr tree))))
                (append (append-map necessary-parts (make-list least body))
                        (if (eqv? least most)
                            '()
                            (list (list 'repeat 0 (and most (- most least)) greedy? body))))))
    ((assert look) '())
    (else (list tree))))

;; Strands of at most `room` sets, with one of which each match of the parts starts. A choice is
;; followed if there are `ways` enough, or if it comes first, when that is #f.
(define (strands-of parts room ways sketch)
  (define (choose choices)
    (let ((each (quotient (or ways distinct-strands) (length choices))))
      (if (and ways (zero? each))
          '(())
          (append-map (lambda (parts) (strands-of parts room (max each 1) sketch)) choices))))
  (if (or (null? parts) (zero? room))
      '(())
      (let ((part (car parts))
            (rest (cdr parts)))
        (case (and (pair? part) (car part))
          ((or) (choose (map (lambda (tree) (append (necessary-parts tree) rest)) (cdr part))))
          ((repeat) (choose (list rest (append (necessary-parts (list-ref part 4))
                                               (if (eqv? (list-ref part 2) 1) rest '())))))
          (else
           ;; A sieve confuses the members of a set with others that mix their bits.
           (if (and (not ways) (string? part) (<= 3 (string-length part) distinct-strands))
               (choose (map (lambda (c) (cons c rest)) (string->list part)))
               (map (lambda (strand) (cons (sketch part) strand))
                    (strands-of rest (- room 1) (or ways distinct-strands) sketch))))))))

(define (strands-share strands)
  (fold + 0.0 (map (lambda (strand) (fold * 1.0 (map sketch-share strand))) strands)))

;; The probes that let least through come first, and make up the last round too.
(define (make-sieve strands)
  (define anything (sketch-set char?))
  (define (column distance)
    (map (lambda (strand) (if (< distance (length strand)) (list-ref strand distance) anything))
         strands))
  (define (share distance) (fold + 0.0 (map sketch-share (column distance))))
  (let* ((distances (list-sort (lambda (a b) (< (share a) (share b)))
                               (reverse (iota (fold max 0 (map length strands))))))
         (count (+ (length distances) (modulo (- (length distances)) probes-in-round))))
    (apply bytevector-append
           (map (lambda (distance) (%make-probe distance (map sketch-members (column distance))))
                (take (apply circular-list distances) count)))))

;; A table of the ASCII characters that a match of the parts may contain.
(define (alphabet-of parts sketch)
  (let ((alphabet (make-bytevector 128 0)))
    (define (mark! c)
      (when (ascii? c) (bytevector-u8-set! alphabet (char->integer c) 1)))
    (let walk ((tree (cons 'seq parts)))
      (case (and (pair? tree) (car tree))
        ((seq or) (for-each walk (cdr tree)))
        ((repeat group) (walk (last tree)))
        ((assert look) #f)
        (else (string-for-each mark! (sketch-members (sketch tree))))))
    alphabet))

;; The length of a tree that is a short text of ASCII, which its sieve alone can find, or #f.
(define (literal-length tree)
  (let ((parts (if (and (pair? tree) (eq? (car tree) 'seq)) (cdr tree) (list tree))))
    (and (every (lambda (part) (and (char? part) (ascii? part))) parts)
         (<= (length parts) longest-strand)
         (length parts))))

;; What a match has before its clue is at most `lead` long, unless that is #f, and in `alphabet`.
;; `yield` is how much text it skipped in its last trial, or #f if it has had none.
(define-record-type clue
  (make-clue sieve lead alphabet yield)
  clue?
  (sieve clue-sieve)
  (lead clue-lead)
  (alphabet clue-alphabet)
  (yield clue-yield set-clue-yield!))

;; The clues of a tree without back-references, which do not overlap. Rare ones come first.
(define (find-clues tree)
  (define sketches (make-table eqv? hash #f))
  (define (sketch set)
    (unless (lookup sketches set) (table-set! sketches set (sketch-set set)))
    (lookup sketches set))
  (define parts (necessary-parts tree))
  (define (clue-at index strands)
    (let ((before (take parts index)))
      (make-clue (make-sieve strands) (longest-match (cons 'seq before))
                 (alphabet-of before sketch) #f)))
  (let next ((index 0) (found '()))
    (if (or (>= index (min (length parts) most-parts)) (= (length found) most-clues))
        (map cdr (list-sort (lambda (a b) (< (car a) (car b))) (reverse found)))
        (let* ((rest (drop parts index))
               (strands (strands-of rest longest-strand #f sketch))
               (share (strands-share strands)))
          (if (and (< share commonest-clue) (<= (length strands) most-strands))
              (next (+ index (min longest-strand (max 1 (length (take-while tree->set rest)))))
                    (cons (cons share (clue-at index strands)) found))
              (next (+ index 1) found))))))
