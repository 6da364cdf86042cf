;;; SRFI 95: sorting and merging, with an optional key.
(define-library (srfi 95)
  (export sorted? merge merge! sort sort!)
  (import (scheme base) (hoist private srfi arguments) (hoist private srfi sort))
  (begin
    (define (sequence->list who sequence)
      (cond ((list? sequence) sequence)
            ((vector? sequence) (vector->list sequence))
            ((string? sequence) (string->list sequence))
            ((bytevector? sequence)
             (do ((i (- (bytevector-length sequence) 1) (- i 1))
                  (bytes '() (cons (bytevector-u8-ref sequence i) bytes)))
                 ((< i 0) bytes)))
            (else (fail who "expected a list, a vector, a string or a bytevector" sequence))))

    ;; The key of each element is computed once, and kept in a pair with it.
    (define (decorate key items) (map (lambda (item) (cons (key item) item)) items))
    (define (by-key less?) (lambda (a b) (less? (car a) (car b))))

    (define-optional (sorted? sequence less?) ((key values))
      (let ((items (sequence->list 'sorted? sequence)))
        (or (null? items)
            (let next ((previous (key (car items))) (rest (cdr items)))
              (or (null? rest)
                  (let ((current (key (car rest))))
                    (and (not (less? current previous))
                         (next current (cdr rest)))))))))

    (define (sorted-copy who sequence less? key)
      (if (and (vector? sequence) (not key))
          (sorted-vector who less? sequence 0 (vector-length sequence))
          (let* ((items (sequence->list who sequence))
                 (sorted (if key
                             (map cdr (sorted-list who (by-key less?) (decorate key items)))
                             (sorted-list who less? items))))
            (cond ((vector? sequence) (list->vector sorted))
                  ((string? sequence) (list->string sorted))
                  ((bytevector? sequence) (apply bytevector sorted))
                  (else sorted)))))

    (define-optional (sort sequence less?) ((key #f))
      (sorted-copy 'sort sequence less? key))

    (define-optional (sort! sequence less?) ((key #f))
      (let ((sorted (sorted-copy 'sort! sequence less? key)))
        (cond ((vector? sequence) (vector-copy! sequence 0 sorted))
              ((string? sequence) (string-copy! sequence 0 sorted))
              ((bytevector? sequence) (bytevector-copy! sequence 0 sorted))
              (else (do ((pair sequence (cdr pair))
                         (sorted sorted (cdr sorted)))
                        ((null? sorted))
                      (set-car! pair (car sorted)))))
        sequence))

    (define-optional (merge left right less?) ((key #f))
      (if key
          (map cdr (merged-lists 'merge (by-key less?) (decorate key left) (decorate key right)))
          (list-copy (merged-lists 'merge less? left right))))

    ;; The merge compares the heads of the two lists, so one key for each list is remembered.
    (define (remembering key)
      (let ((known? #f) (last-item #f) (last-key #f))
        (lambda (item)
          (unless (and known? (eq? item last-item))
            (set! last-key (key item))
            (set! last-item item)
            (set! known? #t))
          last-key)))

    (define-optional (merge! left right less?) ((key #f))
      (if key
          (let ((left-key (remembering key))
                (right-key (remembering key)))
            (merge-lists! 'merge! (lambda (b a) (less? (right-key b) (left-key a))) left right))
          (merge-lists! 'merge! less? left right)))))
