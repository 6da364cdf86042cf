;;; Tools for writing string procedures: optional ranges, and searching by steps.

(define (substring-spec-ok? s start end)
  (and (string? s) (exact-integer? start) (exact-integer? end)
       (<= 0 start end (string-length s))))

;; `client` is the procedure on whose behalf the check is made, or its name.
(define (complain client problem irritants)
  (if (symbol? client)
      (apply error (string-append (symbol->string client) ": " problem) irritants)
      (apply error problem client irritants)))

(define (check-substring-spec client s start end)
  (unless (substring-spec-ok? s start end)
    (complain client "expected a string with 0 <= start <= end <= length" (list s start end))))

(define (string-parse-start+end client s arguments)
  (define (after items) (if (pair? items) (cdr items) '()))
  (let ((start (if (pair? arguments) (car arguments) 0))
        (end (cond ((pair? (after arguments)) (cadr arguments))
                   ((string? s) (string-length s))
                   (else 0))))
    (check-substring-spec client s start end)
    (values (after (after arguments)) start end)))

(define (string-parse-final-start+end client s arguments)
  (let-values (((rest start end) (string-parse-start+end client s arguments)))
    (unless (null? rest)
      (complain client "too many arguments" rest))
    (values start end)))

(define-syntax let-string-start+end
  (syntax-rules ()
    ((_ (start end) client s arguments body ...)
     (let-values (((start end) (string-parse-final-start+end client s arguments))) body ...))
    ((_ (start end rest) client s arguments body ...)
     (let-values (((rest start end) (string-parse-start+end client s arguments))) body ...))))

(define-optional (make-kmp-restart-vector pattern) ((same? char=?) (start end in-string pattern))
  (restart-vector same? pattern start end))

(define (kmp-step pattern restarts c matched same? pattern-start)
  (match-step pattern restarts c matched same? pattern-start))

(define-optional (string-kmp-partial-search pattern restarts s matched)
  ((same? char=?) (pattern-start 0) (start end in-string s))
  (let next ((i start) (matched matched))
    (cond ((= matched (vector-length restarts)) (- i))
          ((= i end) matched)
          (else (next (+ i 1)
                      (kmp-step pattern restarts (string-ref s i) matched same? pattern-start))))))
