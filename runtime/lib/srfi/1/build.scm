;;; Making lists, joining them, and telling their kinds apart.

(define (xcons tail head) (cons head tail))

(define cons*
  (case-lambda
    ((tail) tail)
    ((head tail) (cons head tail))
    ((head second tail) (cons head (cons second tail)))
    ((head . rest)
     (let build ((head head) (rest rest))
       (if (null? rest)
           head
           (cons head (build (car rest) (cdr rest))))))))

(define (list-tabulate size proc)
  (check-count 'list-tabulate size)
  (let next ((i (- size 1)) (items '()))
    (if (< i 0)
        items
        (next (- i 1) (cons (proc i) items)))))

(define (circular-list . items)
  (unless (null? items)
    (set-cdr! (last-pair items) items))
  items)

(define-optional (iota size) ((start 0) (step 1))
  (check-count 'iota size)
  (expect 'iota number? "a number" start)
  (expect 'iota number? "a number" step)
  (list-tabulate size (lambda (i) (+ start (* i step)))))

;; Gives (finish last-cdr length), or #f for a circular list.
(define (measure x finish)
  (walk-pairs (pair landmark x) (next (size 0))
              (finish pair size)
              #f
              (next (+ size 1))))

(define (proper-list? x) (list? x))
(define (circular-list? x) (not (measure x (lambda (end size) #t))))
(define (dotted-list? x) (measure x (lambda (end size) (not (null? end)))))
(define (not-pair? x) (not (pair? x)))
(define (null-list? items) (end-of-list? 'null-list? items))

(define (length+ items)
  (measure items
           (lambda (end size)
             (if (null? end) size (fail 'length+ "expected a proper or circular list" items)))))

(define (list= same? . lists)
  (define (two-same? a b)
    (let ((a-ends? (end-of-list? 'list= a))
          (b-ends? (end-of-list? 'list= b)))
      (if (or a-ends? b-ends?)
          (and a-ends? b-ends?)
          (and (same? (car a) (car b)) (two-same? (cdr a) (cdr b))))))
  (neighbours? two-same? lists))

(define (neighbours? related? items)
  (or (null? items)
      (null? (cdr items))
      (and (related? (car items) (cadr items))
           (neighbours? related? (cdr items)))))

(define (copy-with-cdr pair tail) (cons (car pair) tail))

;; The linear-update procedures reuse a pair by this, so that they accept constants too.
(define (with-cdr pair tail)
  (cond ((eq? (cdr pair) tail) pair)
        ((%immutable? pair) (cons (car pair) tail))
        (else (set-cdr! pair tail)
              pair)))

(define (append-reverse items tail)
  (fold-list 'append-reverse cons tail items))

(define (append-reverse! items tail)
  (expect 'append-reverse! list? "a list" items)
  (pair-fold with-cdr tail items))

(define (reverse! items)
  (expect 'reverse! list? "a list" items)
  (pair-fold with-cdr '() items))

(define (concatenate lists)
  (expect 'concatenate list? "a list" lists)
  (reduce-right append '() lists))

(define (concatenate! lists)
  (expect 'concatenate! list? "a list" lists)
  (reduce-right (lambda (items tail)
                  (if (and (pair? items) (%immutable? (last-pair items)))
                      (append items tail)
                      (append! items tail)))
                '()
                lists))

(define (zip items . lists) (apply map list items lists))

(define (unzip1 rows) (map first rows))
(define (unzip2 rows) (values (map first rows) (map second rows)))
(define (unzip3 rows) (values (map first rows) (map second rows) (map third rows)))

(define (unzip4 rows)
  (values (map first rows) (map second rows) (map third rows) (map fourth rows)))

(define (unzip5 rows)
  (values (map first rows) (map second rows) (map third rows) (map fourth rows) (map fifth rows)))

(define (alist-cons key value alist) (cons (cons key value) alist))

(define (alist-copy alist)
  (map-list 'alist-copy (lambda (item) (if (pair? item) (cons (car item) (cdr item)) item)) alist))
