;;; Matching one string against another. `same?` compares two characters.

;; (define-pairwise name proc first ...) defines a procedure of two strings and their optional
;; ranges, which is (proc first ... a a-start a-end b b-start b-end).
(define-syntax define-pairwise
  (syntax-rules ()
    ((_ name proc first ...)
     (define-optional (name a b) ((a-start a-end in-string a) (b-start b-end in-string b))
       (proc first ... a a-start a-end b b-start b-end)))))

(define (common-length same? a a-first b b-first step limit)
  (let next ((size 0) (i a-first) (j b-first))
    (if (and (< size limit) (same? (string-ref a i) (string-ref b j)))
        (next (+ size 1) (+ i step) (+ j step))
        size)))

(define (prefix-length same? a a-start a-end b b-start b-end)
  (common-length same? a a-start b b-start 1 (min (- a-end a-start) (- b-end b-start))))

(define (suffix-length same? a a-start a-end b b-start b-end)
  (common-length same? a (- a-end 1) b (- b-end 1) -1 (min (- a-end a-start) (- b-end b-start))))

(define (affix? affix-length same? a a-start a-end b b-start b-end)
  (= (affix-length same? a a-start a-end b b-start b-end) (- a-end a-start)))

(define-pairwise string-prefix-length prefix-length eq?)
(define-pairwise string-suffix-length suffix-length eq?)
(define-pairwise string-prefix? affix? prefix-length eq?)
(define-pairwise string-suffix? affix? suffix-length eq?)

;;; Knuth-Morris-Pratt search

;; How much of the pattern is matched after `c`, if `matched` characters were before it.
(define (match-step pattern restarts c matched same? pattern-start)
  (cond ((< matched 0) 0)
        ((same? c (string-ref pattern (+ pattern-start matched))) (+ matched 1))
        (else (match-step pattern restarts c (vector-ref restarts matched) same? pattern-start))))

;; Element i is the length of the longest proper prefix of the first i characters that is also
;; their suffix. The pattern is matched against itself to find it.
(define (restart-vector same? pattern start end)
  (let ((restarts (make-vector (- end start) -1)))
    (do ((i 1 (+ i 1)))
        ((>= i (- end start)) restarts)
      (vector-set! restarts i (match-step pattern restarts (string-ref pattern (+ start i -1))
                                          (vector-ref restarts (- i 1)) same? start)))))

;; A short pattern is simply tried at each place, which needs no table and is still linear.
(define (search same? text start end pattern pattern-start pattern-end)
  (let ((size (- pattern-end pattern-start)))
    (if (<= size 8)
        (let next ((i start))
          (cond ((> (+ i size) end) #f)
                ((= size (common-length same? text i pattern pattern-start 1 size)) i)
                (else (next (+ i 1)))))
        (let ((restarts (restart-vector same? pattern pattern-start pattern-end)))
          (let next ((i start) (matched 0))
            (cond ((= matched size) (- i size))
                  ((= i end) #f)
                  (else (next (+ i 1) (match-step pattern restarts (string-ref text i) matched
                                                  same? pattern-start)))))))))

(define-pairwise string-contains search eq?)
