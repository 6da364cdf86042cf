;;; Maps, changes of case, and other ways from one string to another.

(define (map-range proc s start end)
  (string-tabulate (lambda (i) (proc (string-ref s (+ start i)))) (- end start)))

(define (walk-range proc s start end)
  (for-each-index (lambda (i) (proc (string-ref s i))) start end))

;; Where this SRFI has a range R7RS has further strings. They cannot be confused, so both work.
(define-syntax define-traversal
  (syntax-rules ()
    ((_ name over-strings over-range)
     (define name
       (case-lambda
         ((proc s) (over-range proc s 0 (in-string 'name s)))
         ((proc s third . rest)
          (cond ((string? third) (apply over-strings proc s third rest))
                (else (let-string-start+end (start end) 'name s (cons third rest)
                        (over-range proc s start end))))))))))

(define-traversal string-map map-strings map-range)
(define-traversal string-for-each for-each-in-strings walk-range)

(define-optional (string-map! proc s) ((start end in-string s))
  (string-copy! s start (map-range proc s start end)))

(define-optional (string-for-each-index proc s) ((start end in-string s))
  (for-each-index proc start end))

(define (upcase s start end) (map-range char-upcase s start end))
(define (downcase s start end) (map-range char-downcase s start end))

;; A title-case letter is neither upper nor lower case, but it has a lower case.
(define (cased? c)
  (or (char-lower-case? c) (char-upper-case? c) (not (eq? c (char-downcase c)))))

(define (titlecase s start end)
  (string-tabulate (lambda (i)
                     (let ((c (string-ref s (+ start i))))
                       (if (and (> i 0) (cased? (string-ref s (+ start i -1))))
                           (char-downcase c)
                           (%char-titlecase c))))
                   (- end start)))

(define-syntax define-case-mapping
  (syntax-rules ()
    ((_ name name! convert)
     (begin (define-optional (name s) ((start end in-string s))
              (convert s start end))
            (define-optional (name! s) ((start end in-string s))
              (string-copy! s start (convert s start end)))))))

(define-case-mapping string-upcase string-upcase! upcase)
(define-case-mapping string-downcase string-downcase! downcase)
(define-case-mapping string-titlecase string-titlecase! titlecase)

(define-optional (string-reverse! s) ((start end in-string s))
  (string-copy! s start (string-reverse s start end)))

(define-optional (string-delete criterion s) ((start end in-string s))
  (sift (matcher 'string-delete criterion) #f s start end))

(define-optional (xsubstring s from) ((to #f) (start end in-string s))
  (expect 'xsubstring exact-integer? "an exact integer" from)
  (replicate 'xsubstring s from (or to (+ from (- end start))) start end))

(define-optional (string-xcopy! target at s from) ((to #f) (start end in-string s))
  (string-copy! target at (xsubstring s from to start end)))

;; Strings never share storage.
(define substring/shared string-copy)
(define string-append/shared string-append)
(define string-concatenate/shared string-concatenate)
(define string-concatenate-reverse/shared string-concatenate-reverse)
