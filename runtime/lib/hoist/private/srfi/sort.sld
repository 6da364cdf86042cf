;;; The one sort, a stable merge sort of vectors, and the merging of lists.
;;;
;;; The sort works on private copies, so whatever the ordering does (raise, escape, come back, or
;;; change the vector), the caller's vector loses nothing. Every index is bounded by the lengths of
;;; those copies alone and never by the ordering's answers, so the accesses need no checks.
(define-library (hoist private srfi sort)
  (export sorted-vector sorted-list merged-lists merge-lists!)
  (import (scheme base)
          (only (hoist builtin) %fx+ %fx- %fx< %fxshift-right %vector-ref %vector-set! %immutable?)
          (hoist private srfi arguments))
  (begin
    (define shortest-merge 6)

    (define (copy-run! to at from start end)
      (do ((i start (%fx+ i 1))
           (at at (%fx+ at 1)))
          ((eq? i end))
        (%vector-set! to at (%vector-ref from i))))

    ;; A macro, so that each use has its own loops with `less?` in line. `to` and `from` start
    ;; with the same elements, and swap roles at each level.
    (define-syntax merge-sort!
      (syntax-rules ()
        ((_ less? v)
         (let ()
           (define (insertion-sort! to start end)
             (do ((i (%fx+ start 1) (%fx+ i 1)))
                 ((not (%fx< i end)))
               (let ((item (%vector-ref to i)))
                 (let shift ((hole i))
                   (if (and (%fx< start hole) (less? item (%vector-ref to (%fx- hole 1))))
                       (begin (%vector-set! to hole (%vector-ref to (%fx- hole 1)))
                              (shift (%fx- hole 1)))
                       (%vector-set! to hole item))))))
           (define (merge! to from start middle end)
             (let next ((at start) (i start) (j middle))
               (let ((left (%vector-ref from i))
                     (right (%vector-ref from j)))
                 (cond ((less? right left)
                        (%vector-set! to at right)
                        (if (eq? (%fx+ j 1) end)
                            (copy-run! to (%fx+ at 1) from i middle)
                            (next (%fx+ at 1) i (%fx+ j 1))))
                       (else
                        (%vector-set! to at left)
                        (if (eq? (%fx+ i 1) middle)
                            (copy-run! to (%fx+ at 1) from j end)
                            (next (%fx+ at 1) (%fx+ i 1) j)))))))
           (define (sort! to from start end)
             (if (%fx< (%fx- end start) shortest-merge)
                 (insertion-sort! to start end)
                 (let ((middle (%fxshift-right (%fx+ start end) 1)))
                   (sort! from to start middle)
                   (sort! from to middle end)
                   (if (less? (%vector-ref from middle) (%vector-ref from (%fx- middle 1)))
                       (merge! to from start middle end)
                       (copy-run! to start from start end)))))
           (define (in-order-from? i)
             (or (eq? i (vector-length v))
                 (and (not (less? (%vector-ref v i) (%vector-ref v (%fx- i 1))))
                      (in-order-from? (%fx+ i 1)))))
           (cond ((%fx< (vector-length v) shortest-merge) (sort! v v 0 (vector-length v)))
                 ((not (in-order-from? 1)) (sort! v (vector-copy v) 0 (vector-length v))))))))

    (define (sort-fresh-vector! who less? v)
      (expect who procedure? "a procedure as the ordering" less?)
      (cond ((eq? less? <) (merge-sort! < v))
            ((eq? less? >) (merge-sort! > v))
            (else (merge-sort! less? v)))
      v)

    (define (sorted-vector who less? v start end)
      (sort-fresh-vector! who less? (vector-copy v start end)))

    (define (sorted-list who less? items)
      (expect who list? "a list" items)
      (vector->list (sort-fresh-vector! who less? (list->vector items))))

    (define (check-lists who left right)
      (expect who list? "a list" left)
      (expect who list? "a list" right))

    ;; The result shares a tail with one of the lists.
    (define (merged-lists who less? left right)
      (check-lists who left right)
      (let build ((left left) (right right))
        (cond ((null? left) right)
              ((null? right) left)
              ((less? (car right) (car left)) (cons (car right) (build left (cdr right))))
              (else (cons (car left) (build (cdr left) right))))))

    ;; Pairs that are constants are copied instead of being relinked.
    (define (merge-lists! who less? left right)
      (define (attach! last pair)
        (set-cdr! last (if (%immutable? pair) (list (car pair)) pair))
        (cdr last))
      (check-lists who left right)
      (let ((header (list #f)))
        (let next ((last header) (left left) (right right))
          (cond ((null? left) (set-cdr! last right))
                ((null? right) (set-cdr! last left))
                ((less? (car right) (car left)) (next (attach! last right) left (cdr right)))
                (else (next (attach! last left) (cdr left) right))))
        (cdr header)))))
