;;; Consuming generators, and accumulators.

(define generator-fold
  (case-lambda
    ((kons knil source)
     (let next ((result knil))
       (let ((item (source)))
         (if (eof-object? item) result (next (kons item result))))))
    ((kons knil source . others)
     (generator-fold (lambda (row result) (apply kons (append row (list result))))
                     knil (rows (cons source others))))))

(define generator-for-each
  (case-lambda
    ((proc source) (generator-fold (lambda (item nothing) (proc item) nothing) (if #f #f) source))
    ((proc source . others)
     (generator-for-each (lambda (row) (apply proc row)) (rows (cons source others))))))

(define (generator-map->list proc source . others)
  (reverse (generator-fold (lambda (row results) (cons (apply proc row) results))
                           '() (rows (cons source others)))))

;; Defines a procedure that gives (finish items) of the items, latest first, up to a limit.
(define-syntax define-collector
  (syntax-rules ()
    ((_ name finish)
     (define name
       (case-lambda
         ((source) (finish (generator-fold cons '() source)))
         ((source limit)
          (check-count 'name limit)
          (name (gtake source limit))))))))

(define (reversed->vector items) (list->vector (reverse items)))
(define (reversed->string chars) (list->string (reverse chars)))

(define-collector generator->reverse-list values)
(define-collector generator->list reverse)
(define-collector generator->vector reversed->vector)
(define-collector generator->string reversed->string)

(define (generator->vector! v at source)
  (let ((size (in-vector 'generator->vector! v)))
    (check-range 'generator->vector! at size size)
    (generator-fold (lambda (item count)
                      (vector-set! v (+ at count) item)
                      (+ count 1))
                    0 (gtake source (- size at)))))

(define (generator-find found? source)
  (let ((item ((gfilter found? source))))
    (and (not (eof-object? item)) item)))

(define (generator-count keep? source)
  (generator-fold (lambda (item total) (if (keep? item) (+ total 1) total)) 0 source))

(define (generator-any test source)
  (let ((item (source)))
    (and (not (eof-object? item))
         (or (test item) (generator-any test source)))))

(define (generator-every test source)
  (let next ((result #t))
    (and result
         (let ((item (source)))
           (if (eof-object? item) result (next (test item)))))))

(define (generator-unfold source unfold . arguments)
  (apply unfold eof-object? values (lambda (item) (source)) (source) arguments))

(define (make-accumulator kons state finish)
  (lambda (item)
    (if (eof-object? item)
        (finish state)
        (set! state (kons item state)))))

(define (count-accumulator) (make-accumulator (lambda (item count) (+ count 1)) 0 values))
(define (sum-accumulator) (make-accumulator + 0 values))
(define (product-accumulator) (make-accumulator * 1 values))
(define (list-accumulator) (make-accumulator cons '() reverse))
(define (reverse-list-accumulator) (make-accumulator cons '() values))
(define (vector-accumulator) (make-accumulator cons '() reversed->vector))
(define (reverse-vector-accumulator) (make-accumulator cons '() list->vector))
(define (string-accumulator) (make-accumulator cons '() reversed->string))

(define (bytevector-accumulator)
  (make-accumulator cons '() (lambda (bytes) (apply bytevector (reverse bytes)))))

(define (storing-accumulator store! sequence at)
  (make-accumulator (lambda (item i)
                      (store! sequence i item)
                      (+ i 1))
                    at
                    (lambda (i) sequence)))

(define (vector-accumulator! v at) (storing-accumulator vector-set! v at))
(define (bytevector-accumulator! bytes at) (storing-accumulator bytevector-u8-set! bytes at))
