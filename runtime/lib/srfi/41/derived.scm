;;; The derived procedures of streams. Each checks its arguments at once, and works on demand.

(define (check-procedure who proc)
  (expect who procedure? "a procedure" proc))

(define (check-streams who streams)
  (for-each (lambda (s) (check-stream who s)) streams))

(define (any-null? streams)
  (and (pair? streams) (or (stream-null? (car streams)) (any-null? (cdr streams)))))

;;; Sources

(define (list->stream items)
  (expect 'list->stream list? "a list" items)
  (stream-let next ((items items))
    (if (null? items) stream-null (known-pair (car items) (next (cdr items))))))

(define-optional (port->stream) ((port (current-input-port)))
  (expect 'port->stream input-port? "an input port" port)
  (stream-let next ()
    (let ((c (read-char port)))
      (if (eof-object? c) stream-null (known-pair c (next))))))

(define (stream-constant . items)
  (if (null? items)
      stream-null
      (stream-let next ((rest items))
        (known-pair (car rest) (next (if (null? (cdr rest)) items (cdr rest)))))))

(define-optional (stream-from first) ((step 1))
  (expect 'stream-from number? "a number" first)
  (expect 'stream-from number? "a number" step)
  (stream-let next ((n first))
    (known-pair n (next (+ n step)))))

(define-optional (stream-range first past) ((step #f))
  (expect 'stream-range real? "a real number" first)
  (expect 'stream-range real? "a real number" past)
  (let ((step (or step (if (< first past) 1 -1))))
    (expect 'stream-range real? "a real number" step)
    (stream-let next ((n first))
      (if (if (positive? step) (< n past) (> n past))
          (known-pair n (next (+ n step)))
          stream-null))))

(define (stream-iterate proc base)
  (check-procedure 'stream-iterate proc)
  (let next ((value base))
    (known-pair value (suspend (next (proc value))))))

(define (stream-unfold mapper continue? successor base)
  (for-each (lambda (proc) (check-procedure 'stream-unfold proc)) (list mapper continue? successor))
  (suspend (let next ((seed base))
             (if (continue? seed)
                 (stream-cons (mapper seed) (next (successor seed)))
                 stream-null))))

;; `rounds` is a stream of the lists of results, from which each stream picks its own.
(define (stream-unfolds proc seed)
  (define-stream (rounds seed)
    (let-values (((seed . results) (proc seed)))
      (known-pair results (rounds seed))))
  (define-stream (pick rounds i)
    (let ((result (list-ref (stream-car rounds) i)))
      (cond ((pair? result) (known-pair (car result) (pick (stream-cdr rounds) i)))
            ((null? result) stream-null)
            ((not result) (pick (stream-cdr rounds) i))
            (else (fail 'stream-unfolds "expected (value), () or #f as a result" result)))))
  (check-procedure 'stream-unfolds proc)
  (let ((all (rounds seed)))
    (do ((i (- (length (stream-car all)) 1) (- i 1))
         (streams '() (cons (pick all i) streams)))
        ((< i 0) (apply values streams)))))

;;; From streams to streams

;; The elements of `s`, still unevaluated, and then those of `after`.
(define-stream (append-two who s after)
  (if (ends? who s)
      after
      (relink s (append-two who (stream-cdr s) after))))

(define (relink s rest)
  (let ((pair (resolve s)))
    (if (eq? (state pair) 'pair)
        (known-pair (head pair) rest)
        (make-stream 'lazy-pair (lambda () (stream-car pair)) rest))))

(define (stream-append . streams)
  (check-streams 'stream-append streams)
  (let join ((streams streams))
    (cond ((null? streams) stream-null)
          ((null? (cdr streams)) (car streams))
          (else (append-two 'stream-append (car streams) (join (cdr streams)))))))

(define (stream-concat streams)
  (check-stream 'stream-concat streams)
  (stream-let next ((streams streams))
    (if (stream-null? streams)
        stream-null
        (append-two 'stream-concat (stream-car streams) (next (stream-cdr streams))))))

(define (stream-take count s)
  (check-count 'stream-take count)
  (check-stream 'stream-take s)
  (stream-let next ((count count) (s s))
    (if (or (zero? count) (stream-null? s))
        stream-null
        (relink s (next (- count 1) (stream-cdr s))))))

(define (stream-drop count s)
  (check-count 'stream-drop count)
  (check-stream 'stream-drop s)
  (stream-let next ((count count) (s s))
    (if (or (zero? count) (stream-null? s))
        s
        (next (- count 1) (stream-cdr s)))))

;; Defines a walk by a predicate, from what it gives when the first element passes and fails.
(define-syntax define-selection
  (syntax-rules ()
    ((_ name (next s) passed failed)
     (define (name test s)
       (check-procedure 'name test)
       (check-stream 'name s)
       (stream-let next ((s s))
         (cond ((stream-null? s) stream-null)
               ((test (stream-car s)) passed)
               (else failed)))))))

(define-selection stream-filter (next s) (relink s (next (stream-cdr s))) (next (stream-cdr s)))
(define-selection stream-take-while (next s) (relink s (next (stream-cdr s))) stream-null)
(define-selection stream-drop-while (next s) (next (stream-cdr s)) s)

(define (map-streams who proc streams)
  (check-streams who streams)
  (stream-let next ((streams streams))
    (if (any-null? streams)
        stream-null
        (make-stream 'lazy-pair
                     (lambda () (apply proc (map stream-car streams)))
                     (next (map stream-cdr streams))))))

(define (stream-map proc s . others)
  (check-procedure 'stream-map proc)
  (check-stream 'stream-map s)
  (if (null? others)
      (stream-let next ((s s))
        (if (stream-null? s)
            stream-null
            (make-stream 'lazy-pair (lambda () (proc (stream-car s))) (next (stream-cdr s)))))
      (map-streams 'stream-map proc (cons s others))))

(define (stream-zip s . others)
  (map-streams 'stream-zip list (cons s others)))

(define (stream-scan proc base s)
  (check-procedure 'stream-scan proc)
  (check-stream 'stream-scan s)
  (let next ((sum base) (s s))
    (known-pair sum (suspend (if (stream-null? s)
                                 stream-null
                                 (next (proc sum (stream-car s)) (stream-cdr s)))))))

(define (stream-reverse s)
  (check-stream 'stream-reverse s)
  (stream-let next ((s s) (reversed stream-null))
    (if (stream-null? s)
        reversed
        (next (stream-cdr s) (relink s reversed)))))

;;; Consumers

(define (stream-fold proc base s)
  (check-procedure 'stream-fold proc)
  (let next ((s s) (result base))
    (if (ends? 'stream-fold s)
        result
        (next (stream-cdr s) (proc result (stream-car s))))))

(define (stream-for-each proc s . others)
  (check-procedure 'stream-for-each proc)
  (let ((streams (cons s others)))
    (check-streams 'stream-for-each streams)
    (do ((streams streams (map stream-cdr streams)))
        ((any-null? streams))
      (apply proc (map stream-car streams)))))

(define stream->list
  (case-lambda
    ((s)
     (check-stream 'stream->list s)
     (reverse (stream-fold (lambda (items item) (cons item items)) '() s)))
    ((count s)
     (check-count 'stream->list count)
     (check-stream 'stream->list s)
     (stream->list (stream-take count s)))))

(define (stream-length s)
  (do ((s s (stream-cdr s))
       (size 0 (+ size 1)))
      ((ends? 'stream-length s) size)))

(define (stream-ref s index)
  (check-count 'stream-ref index)
  (let next ((s s) (count index))
    (cond ((ends? 'stream-ref s) (fail 'stream-ref "the stream is too short" index))
          ((zero? count) (stream-car s))
          (else (next (stream-cdr s) (- count 1))))))
