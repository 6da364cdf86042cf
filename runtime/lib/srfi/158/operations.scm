;;; From generators to generators. None takes an item before it is asked for one.

;; (with-next (item source) body ...) is the end of file if `source` is exhausted.
(define-syntax with-next
  (syntax-rules ()
    ((_ (item source) body ...)
     (let ((item (source)))
       (if (eof-object? item) item (let () body ...))))))

;; Generates lists of one item from each source.
(define (rows sources)
  (lambda ()
    (let take ((sources sources) (row '()))
      (if (null? sources)
          (reverse row)
          (with-next (item (car sources))
            (take (cdr sources) (cons item row)))))))

(define (gcons* first . rest)
  (lambda ()
    (if (null? rest)
        (first)
        (let ((item first))
          (set! first (car rest))
          (set! rest (cdr rest))
          item))))

(define (gappend . sources)
  (define (next)
    (if (null? sources)
        (eof-object)
        (let ((item ((car sources))))
          (cond ((eof-object? item)
                 (set! sources (cdr sources))
                 (next))
                (else item)))))
  next)

(define (gflatten source)
  (define items '())
  (define (next)
    (if (end-of-list? 'gflatten items)
        (with-next (group source)
          (set! items group)
          (next))
        (let ((item (car items)))
          (set! items (cdr items))
          item)))
  next)

(define ggroup
  (case-lambda
    ((source size)
     (check-count 'ggroup size)
     (lambda ()
       (let ((group (generator->list source size)))
         (if (null? group) (eof-object) group))))
    ((source size padding)
     (gmap (lambda (group) (append group (make-list (- size (length group)) padding)))
           (ggroup source size)))))

;; Each side's next item waits in a list of one.
(define (merge-two less? left right)
  (let ((left-item '()) (right-item '()))
    (lambda ()
      (when (null? left-item) (set! left-item (list (left))))
      (when (null? right-item) (set! right-item (list (right))))
      (let ((a (car left-item)) (b (car right-item)))
        (cond ((and (not (eof-object? b)) (or (eof-object? a) (less? b a)))
               (set! right-item '())
               b)
              (else (unless (eof-object? a) (set! left-item '()))
                    a))))))

;; Merging neighbours in rounds makes a balanced tree.
(define (gmerge less? source . others)
  (define (merge-neighbours sources)
    (if (or (null? sources) (null? (cdr sources)))
        sources
        (cons (merge-two less? (car sources) (cadr sources)) (merge-neighbours (cddr sources)))))
  (do ((sources (cons source others) (merge-neighbours sources)))
      ((null? (cdr sources)) (car sources))))

(define gmap
  (case-lambda
    ((proc source) (lambda () (with-next (item source) (proc item))))
    ((proc source . others) (gmap (lambda (row) (apply proc row)) (rows (cons source others))))))

(define (gcombine proc seed source . others)
  (gmap (lambda (row)
          (let-values (((item next-seed) (apply proc (append row (list seed)))))
            (set! seed next-seed)
            item))
        (rows (cons source others))))

(define (gfilter keep? source)
  (define (next)
    (with-next (item source)
      (if (keep? item) item (next))))
  next)

(define (gremove drop? source)
  (gfilter (lambda (item) (not (drop? item))) source))

(define (gstate-filter proc state source)
  (gfilter (lambda (item)
             (let-values (((keep? next-state) (proc item state)))
               (set! state next-state)
               keep?))
           source))

(define-optional (gtake source count) ((padding (eof-object)))
  (check-count 'gtake count)
  (lambda ()
    (cond ((zero? count) (eof-object))
          (else (set! count (- count 1))
                (let ((item (source)))
                  (if (eof-object? item) padding item))))))

(define (gdrop source count)
  (check-count 'gdrop count)
  (gdrop-while (lambda (item)
                 (set! count (- count 1))
                 (>= count 0))
               source))

(define (gtake-while keep? source)
  (lambda ()
    (with-next (item source)
      (cond ((keep? item) item)
            (else (set! source eof-object)
                  (eof-object))))))

(define (gdrop-while drop? source)
  (let ((dropping? #t))
    (gremove (lambda (item)
               (set! dropping? (and dropping? (drop? item)))
               dropping?)
             source)))

(define-optional (gdelete unwanted source) ((same? equal?))
  (gremove (lambda (item) (same? unwanted item)) source))

(define-optional (gdelete-neighbor-dups source) ((same? equal?))
  (gstate-filter (lambda (item previous)
                   (if (and (not (eof-object? previous)) (same? previous item))
                       (values #f previous)
                       (values #t item)))
                 (eof-object)
                 source))

(define (gindex source indexes)
  (let ((taken 0))
    (lambda ()
      (with-next (index indexes)
        (unless (and (exact-integer? index) (>= index taken))
          (fail 'gindex "expected strictly increasing indexes" index))
        (let skip ()
          (with-next (item source)
            (set! taken (+ taken 1))
            (if (> taken index) item (skip))))))))

(define (gselect source truths)
  (gmap car (gfilter cadr (rows (list source truths)))))
