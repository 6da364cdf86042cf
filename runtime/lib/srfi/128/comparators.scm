;;; Making comparators and comparing with them.

(define (make-comparator type-test equality ordering hash)
  (expect 'make-comparator procedure? "a procedure as the type test" type-test)
  (expect 'make-comparator procedure? "a procedure as the equality predicate" equality)
  (let ((hash-function
         (or hash (lambda (x) (fail 'comparator-hash "the comparator has no hash function" x)))))
    (new-comparator type-test
                    equality
                    (or ordering (lambda (a b) (fail '<? "the comparator has no ordering" a b)))
                    hash-function
                    (and ordering #t)
                    (and hash #t)
                    hash-function)))

(define (comparator-test-type comparator x)
  ((comparator-type-test-predicate comparator) x))

(define (comparator-check-type comparator x)
  (or (comparator-test-type comparator x)
      (fail 'comparator-check-type "the comparator does not accept this value" x)))

(define (comparator-hash comparator x)
  ((comparator-hash-function comparator) x))

(define (chain? related? comparator a rest)
  (or (null? rest)
      (and (related? comparator a (car rest))
           (chain? related? comparator (car rest) (cdr rest)))))

(define-syntax define-relation
  (syntax-rules ()
    ((_ (name comparator a b) test)
     (define name
       (case-lambda
         ((comparator a b) test)
         ((comparator a b . rest) (chain? name comparator a (cons b rest))))))))

(define-relation (=? comparator a b) ((comparator-equality-predicate comparator) a b))
(define-relation (<? comparator a b) ((comparator-ordering-predicate comparator) a b))
(define-relation (>? comparator a b) (<? comparator b a))
(define-relation (<=? comparator a b) (or (=? comparator a b) (<? comparator a b)))
(define-relation (>=? comparator a b) (<=? comparator b a))

(define-syntax comparator-if<=>
  (syntax-rules ()
    ((_ a b less same greater)
     (comparator-if<=> (make-default-comparator) a b less same greater))
    ((_ comparator-expression a-expression b-expression less same greater)
     (let ((comparator comparator-expression) (a a-expression) (b b-expression))
       (cond ((<? comparator a b) less)
             ((=? comparator a b) same)
             (else greater))))))

(define-syntax hash-bound (syntax-rules () ((_) hash-limit)))

;; The salt is the same in every run, so that programs are repeatable.
(define-syntax hash-salt (syntax-rules () ((_) 2654435761)))

(define (boolean-hash b)
  (expect 'boolean-hash boolean? "a boolean" b)
  (hash b))

(define (char-hash c)
  (expect 'char-hash char? "a character" c)
  (hash c))

(define (char-ci-hash c)
  (expect 'char-ci-hash char? "a character" c)
  (hash (char-foldcase c)))

(define (symbol-hash symbol)
  (expect 'symbol-hash symbol? "a symbol" symbol)
  (hash symbol))
