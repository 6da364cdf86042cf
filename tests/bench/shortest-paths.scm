;;; A large live heap: Dijkstra's algorithm, with a pairing heap, on a graph of linked records.

(import (scheme base) (scheme read) (scheme write))

(include "common/random.scm")
(include "common/report.scm")

(define-record-type town
  (make-town roads distance route)
  town?
  (roads town-roads set-town-roads!)
  (distance town-distance set-town-distance!)
  (route town-route set-town-route!))

(define-record-type road
  (make-road destination miles)
  road?
  (destination road-destination)
  (miles road-miles))

(define-record-type heap
  (make-heap priority route children)
  heap?
  (priority heap-priority)
  (route heap-route)
  (children heap-children))

(define (meld a b)
  (cond ((not a) b)
        ((not b) a)
        ((< (heap-priority b) (heap-priority a)) (meld b a))
        (else (make-heap (heap-priority a) (heap-route a) (cons b (heap-children a))))))

(define (meld-in-pairs heaps)
  (cond ((null? heaps) #f)
        ((null? (cdr heaps)) (car heaps))
        (else (meld (meld (car heaps) (cadr heaps)) (meld-in-pairs (cddr heaps))))))

;; Roads lead to towns with nearby numbers, as they would on a map.
(define (random-map size)
  (let ((towns (tabulate size (lambda (i) (make-town '() #f '())))))
    (do ((i 0 (+ i 1)))
        ((= i (* size 5)) towns)
      (let* ((index (quotient i 5))
             (from (vector-ref towns index))
             (to (vector-ref towns (modulo (+ index (random-below 1000) -500) size))))
        (set-town-roads! from (cons (make-road to (+ 1 (random-below 100))) (town-roads from)))))))

;; A route lists its towns, last first.
(define (explore! frontier)
  (when frontier
    (let* ((route (heap-route frontier))
           (town (car route))
           (distance (heap-priority frontier))
           (rest (meld-in-pairs (heap-children frontier))))
      (unless (town-distance town)
        (set-town-distance! town distance)
        (set-town-route! town route)
        (for-each (lambda (road)
                    (unless (town-distance (road-destination road))
                      (set! rest (meld rest (make-heap (+ distance (road-miles road))
                                                       (cons (road-destination road) route)
                                                       '())))))
                  (town-roads town)))
      (explore! rest))))

(let ((towns (random-map (read)))
      (checksum 0))
  (explore! (make-heap 0 (list (vector-ref towns 0)) '()))
  (vector-for-each (lambda (town) (set! checksum (mix checksum (or (town-distance town) -1))))
                   towns)
  (report "distances" checksum)
  (report "towns on the way"
          (length (town-route (vector-ref towns (quotient (vector-length towns) 2))))))
