;;; Comparing and searching, with and without regard to case.

(define (fold-case c) (char-downcase (char-upcase c)))
(define (same-ci? a b) (or (eq? a b) (eq? (fold-case a) (fold-case b))))

;; Calls one of three procedures on the index in `a` of the first difference.
(define (compare fold less same greater a a-start a-end b b-start b-end)
  (let* ((size (prefix-length (lambda (x y) (eq? (fold x) (fold y)))
                              a a-start a-end b b-start b-end))
         (i (+ a-start size))
         (j (+ b-start size)))
    (cond ((= j b-end) (if (= i a-end) (same i) (greater i)))
          ((or (= i a-end) (char<? (fold (string-ref a i)) (fold (string-ref b j)))) (less i))
          (else (greater i)))))

(define-syntax define-comparison
  (syntax-rules ()
    ((_ name fold)
     (define-optional (name a b less same greater)
       ((a-start a-end in-string a) (b-start b-end in-string b))
       (compare fold less same greater a a-start a-end b b-start b-end)))))

(define-comparison string-compare values)
(define-comparison string-compare-ci fold-case)

(define (yes index) #t)
(define (no index) #f)

(define-pairwise string= compare values no yes no)
(define-pairwise string<> compare values yes no yes)
(define-pairwise string< compare values yes no no)
(define-pairwise string> compare values no no yes)
(define-pairwise string<= compare values yes yes no)
(define-pairwise string>= compare values no yes yes)
(define-pairwise string-ci= compare fold-case no yes no)
(define-pairwise string-ci<> compare fold-case yes no yes)
(define-pairwise string-ci< compare fold-case yes no no)
(define-pairwise string-ci> compare fold-case no no yes)
(define-pairwise string-ci<= compare fold-case yes yes no)
(define-pairwise string-ci>= compare fold-case no yes yes)

(define-pairwise string-prefix-length-ci prefix-length same-ci?)
(define-pairwise string-suffix-length-ci suffix-length same-ci?)
(define-pairwise string-prefix-ci? affix? prefix-length same-ci?)
(define-pairwise string-suffix-ci? affix? suffix-length same-ci?)
(define-pairwise string-contains-ci search same-ci?)

(define-optional (string-hash-ci s) ((bound #f) (start end in-string s))
  (string-hash (map-range fold-case s start end) bound))

(define (index-from-left match? wanted s start end)
  (let ((i (first-match match? wanted s start end)))
    (and (< i end) i)))

(define (index-from-right match? wanted s start end)
  (let ((i (last-match match? wanted s start end)))
    (and (> i start) (- i 1))))

(define-search string-index index-from-left #t)
(define-search string-skip index-from-left #f)
(define-search string-index-right index-from-right #t)
(define-search string-skip-right index-from-right #f)

(define-optional (string-tokenize s) ((criterion char-set:graphic) (start end in-string s))
  (let ((match? (matcher 'string-tokenize criterion)))
    (let next ((end end) (tokens '()))
      (let* ((token-end (last-match match? #t s start end))
             (token-start (last-match match? #f s start token-end)))
        (if (= token-end start)
            tokens
            (next token-start (cons (substring s token-start token-end) tokens)))))))
