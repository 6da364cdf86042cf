;;; The stream type. One record is both the promise and the pair, in one of these states:
;;;
;;;   suspended   `head` is a thunk that gives another stream
;;;   forwarded   `head` is a stream that stands for this one
;;;   lazy-pair   `head` is a thunk that gives the first element, and `tail` is the rest
;;;   pair        `head` is the first element, and `tail` is the rest
;;;   null

(define-record-type <stream>
  (make-stream state head tail)
  stream?
  (state state set-state!)
  (head head set-head!)
  (tail tail))

(define stream-null (make-stream 'null #f #f))

(define-syntax suspend
  (syntax-rules ()
    ((_ body ...) (make-stream 'suspended (lambda () body ...) #f))))

(define-syntax stream-cons
  (syntax-rules ()
    ((_ first rest) (make-stream 'lazy-pair (lambda () first) (suspend rest)))))

(define-syntax stream-lambda
  (syntax-rules ()
    ((_ formals first rest ...) (lambda formals (suspend first rest ...)))))

(define (check-stream who s)
  (expect who stream? "a stream" s))

(define (forward! s target)
  (set-state! s 'forwarded)
  (set-head! s target))

(define (follow s)
  (if (eq? (state s) 'forwarded) (follow (head s)) s))

;; When a suspension gives another, the first takes over the work of the second. So a loop of any
;; length is forced in constant space.
(define (take-over! s next)
  (cond ((eq? next s) (fail 'stream "the stream is defined as itself"))
        ((eq? (state next) 'suspended)
         (set-head! s (head next))
         (forward! next s))
        (else (forward! s next))))

;; The pair or the null stream that `s` stands for. The thunk may itself have forced `s`.
(define (resolve s)
  (case (state s)
    ((forwarded) (resolve (head s)))
    ((suspended)
     (let ((next ((head s))))
       (check-stream 'stream next)
       (when (eq? (state s) 'suspended)
         (take-over! s (follow next)))
       (resolve s)))
    (else s)))

(define (stream-null? x) (and (stream? x) (eq? (resolve x) stream-null)))
(define (stream-pair? x) (and (stream? x) (not (eq? (resolve x) stream-null))))

(define (resolve-pair who s)
  (check-stream who s)
  (let ((pair (resolve s)))
    (when (eq? pair stream-null)
      (fail who "the stream is empty"))
    pair))

(define (stream-car s)
  (let ((pair (resolve-pair 'stream-car s)))
    (when (eq? (state pair) 'lazy-pair)
      (let ((value ((head pair))))
        (when (eq? (state pair) 'lazy-pair)
          (set-head! pair value)
          (set-state! pair 'pair))))
    (head pair)))

(define (stream-cdr s)
  (tail (resolve-pair 'stream-cdr s)))

;; A pair whose first element is known already, and whose rest is a stream already.
(define (known-pair first rest) (make-stream 'pair first rest))
