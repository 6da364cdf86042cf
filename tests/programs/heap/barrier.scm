;;; New objects that only an old one refers to are kept. A file with no import may change literals.
(define-record-type cell (make-cell value) cell? (value cell-value set-cell-value!))

(define (churn)
  (do ((n 0 (+ n 1))) ((= n 100))
    (set! litter (make-vector 10000 n))))

(define litter #f)
(define pair (cons #f #f))
(define cell (make-cell #f))
(define literal '#(#f "text" (#f)))
(define filled (make-vector 3 #f))
(define copied (make-vector 3 #f))
(define large (make-vector 100000 #f))
(define remember
  (let ((kept #f))
    (lambda arguments
      (if (null? arguments) kept (set! kept (car arguments))))))

(churn)
(set-car! pair (list 1))
(set-cdr! pair (list 2))
(set-cell-value! cell (list 3))
(vector-set! literal 0 (list 4))
(set-car! (vector-ref literal 2) (list 5))
(vector-fill! filled (list 6))
(vector-copy! copied 1 (vector (list 7) (list 8)))
(vector-set! large 99999 (list 9))
(remember (list 10))
(define born-large (make-vector 100000 (list 11)))
(churn)

(write (list pair (cell-value cell) literal filled copied
             (vector-ref large 99999) (remember) (vector-ref born-large 50000)))
(newline)
