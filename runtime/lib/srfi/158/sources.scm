;;; Generators of the elements of collections and of computed sequences.

(define (list->generator items)
  (lambda ()
    (if (end-of-list? 'list->generator items)
        (eof-object)
        (let ((item (car items)))
          (set! items (cdr items))
          item))))

(define (generator . items) (list->generator items))

(define (circular-generator first . rest)
  (let ((items (list->vector (cons first rest))))
    (gmap (lambda (i) (vector-ref items (remainder i (vector-length items))))
          (make-range-generator 0))))

(define (make-unfold-generator stop? mapper successor seed)
  (let ((done? #f))
    (lambda ()
      (cond ((or done? (stop? seed))
             (set! done? #t)
             (eof-object))
            (else (let ((item (mapper seed)))
                    (set! seed (successor seed))
                    item))))))

;; The first number is as inexact as the later ones will be.
(define (first-number who start step)
  (expect who number? "a number" start)
  (expect who number? "a number" step)
  (if (exact? step) start (inexact start)))

(define-optional (make-iota-generator count) ((start 0) (step 1))
  (expect 'make-iota-generator real? "a number" count)
  (let ((start (first-number 'make-iota-generator start step)))
    (make-unfold-generator (lambda (i) (>= i count))
                           (lambda (i) (+ start (* i step)))
                           (lambda (i) (+ i 1))
                           0)))

(define-optional (make-range-generator start) ((end #f) (step 1))
  (let ((next (first-number 'make-range-generator start step)))
    (lambda ()
      (let ((n next))
        (cond ((and end (>= n end)) (eof-object))
              (else (set! next (+ n step))
                    n))))))

(define (index-generator ref sequence next past step)
  (lambda ()
    (let ((i next))
      (cond ((= i past) (eof-object))
            (else (set! next (+ i step))
                  (ref sequence i))))))

(define-optional (vector->generator v) ((start end in-vector v))
  (index-generator vector-ref v start end 1))

(define-optional (reverse-vector->generator v) ((start end in-vector v))
  (index-generator vector-ref v (- end 1) (- start 1) -1))

(define-optional (string->generator s) ((start end in-string s))
  (index-generator string-ref s start end 1))

(define-optional (bytevector->generator bytes) ((start end in-bytevector bytes))
  (index-generator bytevector-u8-ref bytes start end 1))

;; `return` is the continuation of the latest call of the generator, and `resume` goes on with
;; the coroutine, or is #f once that has ended.
(define (make-coroutine-generator proc)
  (define return #f)
  (define (yield item)
    (call/cc (lambda (rest)
               (set! resume rest)
               (return item))))
  (define (resume ignored)
    (proc yield)
    (set! resume #f)
    (return (eof-object)))
  (lambda ()
    (if resume
        (call/cc (lambda (caller)
                   (set! return caller)
                   (resume (if #f #f))))
        (eof-object))))

(define (make-for-each-generator for-each collection)
  (make-coroutine-generator (lambda (yield) (for-each yield collection))))
