;;; Visiting the characters of one string.

;; A criterion is a predicate, a character or a character set.
(define (matcher who criterion)
  (cond ((procedure? criterion) criterion)
        ((char? criterion) (lambda (c) (eq? c criterion)))
        ((char-set? criterion) (lambda (c) (char-set-contains? criterion c)))
        (else (fail who "expected a predicate, a character or a character set" criterion))))

;; The first index at which the truth of `match?` is `wanted`, or else `end`.
(define (first-match match? wanted s start end)
  (let next ((i start))
    (if (or (= i end) (if (match? (string-ref s i)) wanted (not wanted)))
        i
        (next (+ i 1)))))

;; The index after the last one at which the truth of `match?` is `wanted`, or else `start`.
(define (last-match match? wanted s start end)
  (let next ((i end))
    (if (or (= i start) (if (match? (string-ref s (- i 1))) wanted (not wanted)))
        i
        (next (- i 1)))))

(define-syntax define-search
  (syntax-rules ()
    ((_ name find wanted)
     (define-optional (name s criterion) ((start end in-string s))
       (find (matcher 'name criterion) wanted s start end)))))

(define (string-null? s)
  (zero? (in-string 'string-null? s)))

;; Joins the tests of the characters by `and` or `or`. The last test is a tail call.
(define-syntax define-quantifier
  (syntax-rules ()
    ((_ name join)
     (define-optional (name criterion s) ((start end in-string s))
       (let ((match? (matcher 'name criterion)))
         (let next ((i start))
           (cond ((= i end) (join))
                 ((= (+ i 1) end) (match? (string-ref s i)))
                 (else (join (match? (string-ref s i)) (next (+ i 1)))))))))))

(define-quantifier string-any or)
(define-quantifier string-every and)

(define-optional (string-fold kons knil s) ((start end in-string s))
  (do ((i start (+ i 1))
       (result knil (kons (string-ref s i) result)))
      ((= i end) result)))

(define-optional (string-fold-right kons knil s) ((start end in-string s))
  (do ((i (- end 1) (- i 1))
       (result knil (kons (string-ref s i) result)))
      ((< i start) result)))

(define (for-each-index proc start end)
  (do ((i start (+ i 1)))
      ((= i end))
    (proc i)))

(define-optional (string-count s criterion) ((start end in-string s))
  (let ((match? (matcher 'string-count criterion)))
    (string-fold (lambda (c total) (if (match? c) (+ total 1) total)) 0 s start end)))

;; The characters for which the truth of `match?` is `wanted`.
(define (sift match? wanted s start end)
  (let ((buffer (make-string (- end start))))
    (define (consider c kept)
      (cond ((if (match? c) wanted (not wanted))
             (string-set! buffer kept c)
             (+ kept 1))
            (else kept)))
    (substring buffer 0 (string-fold consider 0 s start end))))

(define-optional (string-filter criterion s) ((start end in-string s))
  (sift (matcher 'string-filter criterion) #t s start end))

(define-optional (string-trim s) ((criterion char-whitespace?) (start end in-string s))
  (substring s (first-match (matcher 'string-trim criterion) #f s start end) end))

(define-optional (string-trim-right s) ((criterion char-whitespace?) (start end in-string s))
  (substring s start (last-match (matcher 'string-trim-right criterion) #f s start end)))

(define-optional (string-trim-both s) ((criterion char-whitespace?) (start end in-string s))
  (let* ((match? (matcher 'string-trim-both criterion))
         (start (first-match match? #f s start end)))
    (substring s start (last-match match? #f s start end))))
