;;; The derived syntax of streams.

(define-syntax define-stream
  (syntax-rules ()
    ((_ (name . formals) first rest ...) (define name (stream-lambda formals first rest ...)))))

(define-syntax stream
  (syntax-rules ()
    ((_) stream-null)
    ((_ first rest ...) (stream-cons first (stream rest ...)))))

(define-syntax stream-let
  (syntax-rules ()
    ((_ name ((variable value) ...) first rest ...)
     (let name ((variable value) ...) (suspend first rest ...)))))

(define-syntax stream-match
  (syntax-rules ()
    ((_ expression clause ...)
     (let ((s expression))
       (check-stream 'stream-match s)
       (try-clauses s clause ...)))))

(define-syntax try-clauses
  (syntax-rules ()
    ((_ s) (fail 'stream-match "no pattern matches the stream"))
    ((_ s (pattern result) clause ...) (try-clauses s (pattern #t result) clause ...))
    ((_ s (pattern fender result) clause ...)
     (let ((otherwise (lambda () (try-clauses s clause ...))))
       (match-pattern s pattern () (if fender result (otherwise)) (otherwise))))))

;; The bindings are made last, so no element is forced unless the shape fits.
(define-syntax match-pattern
  (syntax-rules (_)
    ((match-pattern s () bindings success failure)
     (if (stream-null? s) (let bindings success) failure))
    ((match-pattern s (_ . patterns) bindings success failure)
     (if (stream-pair? s)
         (let ((rest (stream-cdr s))) (match-pattern rest patterns bindings success failure))
         failure))
    ((match-pattern s (name . patterns) (binding ...) success failure)
     (match-pattern s (_ . patterns) (binding ... (name (stream-car s))) success failure))
    ((match-pattern s _ bindings success failure) (let bindings success))
    ((match-pattern s name (binding ...) success failure) (let (binding ... (name s)) success))))

(define-syntax stream-of
  (syntax-rules ()
    ((_ expression clause ...) (suspend (comprehend expression stream-null clause ...)))))

;; `after` is the stream that follows the elements that these clauses give.
(define-syntax comprehend
  (syntax-rules (in is)
    ((_ expression after) (stream-cons expression after))
    ((_ expression after (name in source) clause ...)
     (stream-let next ((s source))
       (if (ends? 'stream-of s)
           after
           (let ((name (stream-car s)))
             (comprehend expression (next (stream-cdr s)) clause ...)))))
    ((_ expression after (name is value) clause ...)
     (let ((name value)) (comprehend expression after clause ...)))
    ((_ expression after test clause ...)
     (if test (comprehend expression after clause ...) after))))

(define (ends? who s)
  (check-stream who s)
  (eq? (resolve s) stream-null))
