;;; A large live heap that turns over: a cache of trees, whose entries die at random ages.

(import (scheme base) (scheme read) (scheme write))

(include "common/random.scm")
(include "common/report.scm")

(define (make-document depth seed)
  (if (= depth 0)
      (list seed (+ seed 1))
      (vector (make-document (- depth 1) (+ seed depth))
              depth
              (make-document (- depth 1) (* seed 2)))))

(define (weigh document)
  (if (vector? document)
      (+ (weigh (vector-ref document 0)) (vector-ref document 1) (weigh (vector-ref document 2)))
      (apply + document)))

(define (random-document index)
  (make-document (+ 2 (random-below 4)) index))

(let* ((cache (tabulate (read) random-document))
       (requests (read)))
  (do ((request 0 (+ request 1))
       (checksum 0 (let* ((index (random-below (vector-length cache)))
                          (evicted (vector-ref cache index)))
                     (vector-set! cache index (random-document request))
                     (mix checksum (weigh evicted)))))
      ((= request requests) (report "checksum" checksum))))
