;; skip: stress
;; Whatever `write` prints, `read` gives back: a seeded property test.
(import (scheme base) (scheme complex) (scheme read) (scheme write) (check))

(define seed 20240229)

(define (random limit)
  (set! seed (modulo (* seed 48271) 2147483647))
  (modulo (quotient seed 7) limit))

(define (choose . makers)
  ((list-ref makers (random (length makers)))))

(define (several make)
  (do ((n (random 6) (- n 1)) (items '() (cons (make) items))) ((= n 0) items)))

(define (random-char)
  (define awkward "+-.@#|\\\"';()[]{} \n\r019eEiInaf/\xa0;\xfeff;\x2028;“")
  (choose (lambda () (string-ref awkward (random (string-length awkward))))
          (lambda () (integer->char (random 256)))
          (lambda () (integer->char (random #xd800)))
          (lambda () (integer->char (+ #xe000 (random #x102000))))))

(define (random-string) (list->string (several random-char)))

(define (random-symbol)
  (define pieces '#("+" "-" "." "i" "1" "e" "/" "@" "inf.0" "NaN.0" "#" "x"))
  (define (piece) (vector-ref pieces (random (vector-length pieces))))
  (string->symbol (choose random-string (lambda () (apply string-append (several piece))))))

(define (random-integer) (* (- (random 2001) 1000) (expt 7 (random 40))))
(define (random-ratio) (/ (random-integer) (+ 1 (random 1000))))
(define (random-float) (* (inexact (random-ratio)) (expt 10.0 (- (random 600) 320))))

(define (random-atom)
  (choose random-char random-string random-symbol random-symbol
          random-integer random-ratio random-float
          (lambda () (make-rectangular (random-ratio) (random-ratio)))
          (lambda () (make-rectangular (random-float) (random-float)))
          (lambda () (apply bytevector (several (lambda () (random 256)))))
          (lambda () (zero? (random 2)))))

(define (random-tree depth)
  (define (branch) (random-tree (- depth 1)))
  (if (= depth 0)
      (random-atom)
      (choose random-atom
              (lambda () (several branch))
              (lambda () (cons (branch) (branch)))
              (lambda () (list->vector (several branch))))))

;; Pairs and vectors that point at one another at random, so with cycles and sharing.
(define (random-graph)
  (define (blank) (choose (lambda () (cons 0 0)) (lambda () (make-vector 2))))
  (define nodes (cons (blank) (several blank)))
  (define (link) (choose random-atom (lambda () (list-ref nodes (random (length nodes))))))
  (for-each (lambda (node)
              (cond ((pair? node) (set-car! node (link)) (set-cdr! node (link)))
                    (else (vector-set! node 0 (link)) (vector-set! node 1 (link)))))
            nodes)
  (car nodes))

(define (text printer datum)
  (let ((port (open-output-string)))
    (printer datum port)
    (get-output-string port)))

(define (copy printer datum) (read (open-input-string (text printer datum))))

(define (counterexample make holds?)
  (let loop ((trials 3000))
    (and (> trials 0)
         (let ((datum (make)))
           (if (holds? datum) (loop (- trials 1)) (list datum))))))

(define (survives? printer)
  (lambda (datum) (equal? (copy printer datum) datum)))

(check (counterexample (lambda () (random-tree 3)) (survives? write)) #f)
(check (counterexample random-symbol (survives? write-simple)) #f)
(check (counterexample random-graph (survives? write)) #f)
(check (counterexample random-graph
                       (lambda (graph)
                         (string=? (text write-shared (copy write-shared graph))
                                   (text write-shared graph))))
       #f)

(check-report)
