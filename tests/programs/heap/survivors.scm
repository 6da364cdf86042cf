;;; Every kind of object keeps its contents and its identity while it is promoted and compacted.
;; skip: stress
(import (scheme base) (check))

(define-record-type node
  (make-node left right)
  node?
  (left node-left)
  (right node-right))

(define (local-record n)
  (define-record-type local (make-local value) local? (value local-value))
  (let ((record (make-local n)))
    (lambda () (local-value record))))

(define (sample n)
  (let ((count n))
    (vector (cons n (make-vector (modulo n 70) n))
            (make-string (modulo n 5) #\λ)
            (make-bytevector (modulo n 19) 1)
            (* 1e200 n)
            (/ (expt 3 50) (+ n 1))
            (make-node (list n) (vector))
            (lambda () (set! count (+ count 0)) count)
            (local-record n))))

(define (contents sample)
  (vector-map (lambda (part)
                (cond ((procedure? part) (part))
                      ((node? part) (list (node-left part) (node-right part)))
                      (else part)))
              sample))

;; Replacing samples at a stride leaves garbage all through the old space.
(define size 5000)
(define samples (make-vector size #f))
(define aliases (make-vector size #f))

(do ((step 0 (+ step 1))) ((= step (* 30 size)))
  (let* ((index (modulo (* step 7) size))
         (new (sample index)))
    (vector-set! samples index new)
    (vector-set! aliases index (list new))))

(check (let loop ((index 0))
         (or (= index size)
             (and (equal? (contents (vector-ref samples index)) (contents (sample index)))
                  (eq? (vector-ref samples index) (car (vector-ref aliases index)))
                  (loop (+ index 1)))))
       #t)

;; Structures far deeper than any stack of the collector's could be.
(define (chain length link)
  (do ((n 0 (+ n 1)) (result #f (link result))) ((= n length) result)))

(define (chain-length chain next)
  (do ((chain chain (next chain)) (n 0 (+ n 1))) ((not chain) n)))

(check (chain-length (chain 1000000 (lambda (rest) (cons rest (list 0)))) car) 1000000)
(check (chain-length (chain 1000000 (lambda (rest) (make-node rest (list 0)))) node-left) 1000000)

(check-report)
