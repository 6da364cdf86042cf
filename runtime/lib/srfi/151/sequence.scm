;;; Integers as sequences of booleans, the lowest bit first.

(define bits->list
  (case-lambda
    ((i)
     (require bits->list integer i)
     (bits->list i (integer-length i)))
    ((i count)
     (require bits->list integer i)
     (require bits->list index count)
     (do ((position (- count 1) (- position 1))
          (booleans '() (cons (bit-set? position i) booleans)))
         ((< position 0) booleans)))))

(define bits->vector
  (case-lambda
    ((i) (%list->vector (bits->list i)))
    ((i count) (%list->vector (bits->list i count)))))

(define (vector->bits booleans)
  (check (vector? booleans) "vector->bits: expected a vector" booleans)
  (let gather ((start 0) (end (vector-length booleans)))
    (case (- end start)
      ((0) 0)
      ((1) (let ((bit (vector-ref booleans start)))
             (check (boolean? bit) "expected a boolean as a bit" bit)
             (if bit 1 0)))
      (else (let ((middle (quotient (+ start end) 2)))
              (join-bits (gather middle end) (gather start middle) (- middle start)))))))

(define (list->bits booleans)
  (check (list? booleans) "list->bits: expected a proper list" booleans)
  (vector->bits (%list->vector booleans)))

(define (bits . booleans)
  (list->bits booleans))

(define-typed (bitwise-fold (combine procedure) (seed any) (i integer))
  (let ((end (integer-length i)))
    (do ((position 0 (+ position 1))
         (result seed (combine (bit-set? position i) result)))
        ((= position end) result))))

(define-typed (bitwise-for-each (visit procedure) (i integer))
  (bitwise-fold (lambda (bit result) (visit bit) result) (%unspecified) i))

(define-typed (bitwise-unfold (stop? procedure) (mapper procedure) (successor procedure) (seed any))
  (list->bits (let unfold ((state seed))
                (if (stop? state)
                    '()
                    (let ((bit (and (mapper state) #t)))
                      (cons bit (unfold (successor state))))))))

(define-typed (make-bitwise-generator (i integer))
  (let ((position -1))
    (lambda ()
      (set! position (+ position 1))
      (bit-set? position i))))
