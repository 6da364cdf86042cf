;;; Searching and filtering by a predicate.

(define (first-pair who found? items)
  (walk (who pair items) (next)
        '()
        (if (found? (car pair)) pair (next))))

(define (find-tail found? items)
  (let ((tail (first-pair 'find-tail found? items)))
    (and (pair? tail) tail)))

(define (find found? items)
  (let ((tail (first-pair 'find found? items)))
    (and (pair? tail) (car tail))))

;; Joins the tests of the elements by `and` or `or`. The last test is a tail call.
(define-syntax define-quantifier
  (syntax-rules ()
    ((_ name join)
     (define name
       (case-lambda
         ((test items)
          (if (end-of-list? 'name items)
              (join)
              (let next ((item (car items)) (rest (cdr items)))
                (if (null? rest)
                    (test item)
                    (join (test item)
                          (if (end-of-list? 'name rest) (join) (next (car rest) (cdr rest))))))))
         ((test items . lists)
          (let ((row (cons items lists)))
            (if (any-ends? 'name row)
                (join)
                (let next ((row row))
                  (let ((tails (map cdr row)))
                    (if (any-ends? 'name tails)
                        (apply-to-cars test row)
                        (join (apply-to-cars test row) (next tails)))))))))))))

(define-quantifier any or)
(define-quantifier every and)

(define list-index
  (case-lambda
    ((found? items)
     (let next ((items items) (index 0))
       (cond ((end-of-list? 'list-index items) #f)
             ((found? (car items)) index)
             (else (next (cdr items) (+ index 1))))))
    ((found? items . lists)
     (let next ((row (cons items lists)) (index 0))
       (cond ((any-ends? 'list-index row) #f)
             ((apply-to-cars found? row) index)
             (else (next (map cdr row) (+ index 1))))))))

(define (complement test) (lambda (item) (not (test item))))

;; How many elements at the front satisfy `keep?`.
(define (run-length who keep? items)
  (walk (who pair items) (next (size 0))
        size
        (if (keep? (car pair)) (next (+ size 1)) size)))

(define (take-while keep? items) (take items (run-length 'take-while keep? items)))
(define (take-while! keep? items) (take! items (run-length 'take-while! keep? items)))
(define (drop-while skip? items) (first-pair 'drop-while (complement skip?) items))
(define (span keep? items) (split-at items (run-length 'span keep? items)))
(define (span! keep? items) (split-at! items (run-length 'span! keep? items)))
(define (break stop? items) (split-at items (run-length 'break (complement stop?) items)))
(define (break! stop? items) (split-at! items (run-length 'break! (complement stop?) items)))

;; Tests the elements from left to right.
(define (sieve who link keep? items)
  (walk (who pair items) (next)
        '()
        (if (keep? (car pair)) (link pair (next)) (next))))

(define (filter keep? items) (sieve 'filter copy-with-cdr keep? items))
(define (filter! keep? items) (sieve 'filter! with-cdr keep? items))
(define (remove drop? items) (sieve 'remove copy-with-cdr (complement drop?) items))
(define (remove! drop? items) (sieve 'remove! with-cdr (complement drop?) items))

(define (partition keep? items)
  (walk ('partition pair items) (next (in '()) (out '()))
        (values (reverse in) (reverse out))
        (if (keep? (car pair))
            (next (cons (car pair) in) out)
            (next in (cons (car pair) out)))))

(define partition! partition)

(define-syntax define-deletion
  (syntax-rules ()
    ((_ name link key-of)
     (define-optional (name key items) ((same? equal?))
       (sieve 'name link (lambda (item) (not (same? key (key-of item)))) items)))))

(define-deletion delete copy-with-cdr values)
(define-deletion delete! with-cdr values)
(define-deletion alist-delete copy-with-cdr car)
(define-deletion alist-delete! with-cdr car)
