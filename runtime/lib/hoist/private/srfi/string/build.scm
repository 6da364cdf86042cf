;;; Making strings from characters and from pieces of other strings.

(define (checked-char who c)
  (expect who char? "a character" c)
  c)

(define (string-tabulate proc size)
  (check-count 'string-tabulate size)
  (let ((s (make-string size)))
    (do ((i 0 (+ i 1)))
        ((= i size) s)
      (string-set! s i (checked-char 'string-tabulate (proc i))))))

(define (reverse-list->string chars)
  (let* ((size (list-length 'reverse-list->string chars))
         (s (make-string size)))
    (do ((i (- size 1) (- i 1))
         (chars chars (cdr chars)))
        ((< i 0) s)
      (string-set! s i (checked-char 'reverse-list->string (car chars))))))

;; Gives (finish last-seed characters), with the latest character first.
(define (unfold-chars who stop? mapper successor seed finish)
  (let next ((seed seed) (chars '()))
    (if (stop? seed)
        (finish seed chars)
        (let ((c (checked-char who (mapper seed))))
          (next (successor seed) (cons c chars))))))

(define-optional (string-unfold stop? mapper successor seed)
  ((base "") (make-final (lambda (seed) "")))
  (unfold-chars 'string-unfold stop? mapper successor seed
                (lambda (seed chars)
                  (string-append base (reverse-list->string chars) (make-final seed)))))

(define-optional (string-unfold-right stop? mapper successor seed)
  ((base "") (make-final (lambda (seed) "")))
  (unfold-chars 'string-unfold-right stop? mapper successor seed
                (lambda (seed chars) (string-append (make-final seed) (list->string chars) base))))

(define (check-strings who strings)
  (expect who list? "a list" strings)
  (for-each (lambda (s) (in-string who s)) strings))

(define (string-concatenate strings)
  (check-strings 'string-concatenate strings)
  (apply string-append strings))

(define-optional (string-concatenate-reverse strings)
  ((final "") (end (in-string 'string-concatenate-reverse final)))
  (check-strings 'string-concatenate-reverse strings)
  (check-range 'string-concatenate-reverse 0 end (in-string 'string-concatenate-reverse final))
  (apply string-append (reverse (cons (substring final 0 end) strings))))

(define-optional (string-join strings) ((delimiter " ") (grammar 'infix))
  (define (prefixed strings tail)
    (if (null? strings)
        tail
        (cons delimiter (cons (car strings) (prefixed (cdr strings) tail)))))
  (check-strings 'string-join strings)
  (expect 'string-join string? "a string as the delimiter" delimiter)
  (apply string-append
         (case grammar
           ((infix strict-infix)
            (cond ((pair? strings) (cdr (prefixed strings '())))
                  ((eq? grammar 'infix) '())
                  (else (fail 'string-join "strict-infix needs at least one string"))))
           ((prefix) (prefixed strings '()))
           ((suffix) (cdr (prefixed strings (list delimiter))))
           (else (fail 'string-join "expected infix, strict-infix, prefix or suffix" grammar)))))

;; The length of `s`, which must have at least `count` characters.
(define (length-at-least who s count)
  (let ((size (in-string who s)))
    (check-count who count)
    (when (> count size)
      (fail who "the string is too short" s count))
    size))

(define (string-take s count)
  (length-at-least 'string-take s count)
  (substring s 0 count))

(define (string-drop s count)
  (substring s count (length-at-least 'string-drop s count)))

(define (string-take-right s count)
  (let ((size (length-at-least 'string-take-right s count)))
    (substring s (- size count) size)))

(define (string-drop-right s count)
  (substring s 0 (- (length-at-least 'string-drop-right s count) count)))

(define (padding who size fill)
  (check-count who size)
  (make-string size (checked-char who fill)))

(define-optional (string-pad s size) ((fill #\space) (start end in-string s))
  (let* ((result (padding 'string-pad size fill))
         (kept (min size (- end start))))
    (string-copy! result (- size kept) s (- end kept) end)
    result))

(define-optional (string-pad-right s size) ((fill #\space) (start end in-string s))
  (let ((result (padding 'string-pad-right size fill)))
    (string-copy! result 0 s start (min end (+ start size)))
    result))

(define-optional (string-reverse s) ((start end in-string s))
  (string-tabulate (lambda (i) (string-ref s (- end i 1))) (- end start)))

(define-optional (string-replace s insert start end) ((from to in-string insert))
  (check-range 'string-replace start end (in-string 'string-replace s))
  (string-append (substring s 0 start) (substring insert from to) (string-copy s end)))

;; The characters `from` up to `to` of a substring that is repeated without end in both directions.
(define (replicate who s from to start end)
  (unless (and (exact-integer? from) (exact-integer? to) (<= from to))
    (fail who "expected exact integers with from <= to" from to))
  (when (and (= start end) (< from to))
    (fail who "cannot repeat an empty string"))
  (string-tabulate (lambda (i) (string-ref s (+ start (modulo (+ from i) (- end start)))))
                   (- to from)))
