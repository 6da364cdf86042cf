;;; raise, handlers, error objects and guard.
(import (scheme base) (scheme file) (scheme read) (check))

(define (raised thunk)
  (call/cc (lambda (k) (with-exception-handler k thunk))))

(define (parts object)
  (list (error-object-message object) (error-object-irritants object)
        (file-error? object) (read-error? object)))

(check (raised (lambda () (raise 42))) 42)
(check (parts (raised (lambda () (error "broken" 1 'two)))) '("broken" (1 two) #f #f))
(check (file-error? (raised (lambda () (open-input-file "no/such/file")))) #t)
(check (read-error? (raised (lambda () (read (open-input-string "(1"))))) #t)
(check (map (lambda (test) (test 'other)) (list error-object? file-error? read-error?))
       '(#f #f #f))
(check-error (error-object-message 'other))
(check-error (with-exception-handler 'handler list))

(check (with-exception-handler
        (lambda (object) (* object 2))
        (lambda () (+ (raise-continuable 1) (raise-continuable 10))))
       22)

;; A handler runs with the outer handlers, and it is an error for it to return from raise.
(check (raised (lambda ()
                 (with-exception-handler (lambda (object) (raise (list object)))
                                         (lambda () (raise 1)))))
       '(1))
(check (error-object-irritants (raised (lambda ()
                                         (with-exception-handler list (lambda () (raise 1))))))
       '(1))

(define (classify object)
  (guard (caught ((symbol? caught) 'ignored 'symbol)
                 ((and (pair? caught) (assq 'a caught)) => cdr)
                 ((and (pair? caught) (assq 'b caught)))
                 (else 'other))
    (raise object)))

(check (map classify '(x ((a . 42)) ((b . 23)) 7)) '(symbol 42 (b . 23) other))
(check (guard (outer (#t (list outer))) (guard (inner ((string? inner) 0)) (raise 1))) '(1))
(check (guard (outer (#t outer)) (guard (inner (#t (raise 'clause))) (raise 'body))) 'clause)
(check (guard (outer (#t outer)) (guard (inner ((raise 'test) 0)) (raise 'body))) 'test)
(check (guard (caught (#f 0)) (define x 2) (* x x)) 4)
(check (call-with-values (lambda () (guard (caught (#f 0)) (values 1 2))) list) '(1 2))
(check (call-with-values (lambda () (guard (caught (#t (values 1 2))) (raise 0))) list) '(1 2))

;; The guard's frame is found whether it is on the stack, in the heap, or in both by turns.
(define (raise-below depth capture?)
  (cond ((= depth 0) (raise 'bottom))
        ((capture? depth) (list (call/cc (lambda (k) (raise-below (- depth 1) capture?)))))
        (else (list (raise-below (- depth 1) capture?)))))

(define (catch-below above depth capture?)
  (if (= above 0)
      (guard (caught ((eq? caught 'bottom) 0)) (raise-below depth capture?))
      (+ (catch-below (- above 1) depth capture?) above)))

(check (map (lambda (capture?) (list (catch-below 3 2 capture?) (catch-below 500 2000 capture?)))
            (list not even? (lambda (depth) (= depth 1))))
       (make-list 3 '(6 125250)))

;; A guard works each time that its body is entered again.
(check (let ((k #f) (caught '()))
         (guard (object (#t (set! caught (cons object caught))))
           (raise (call/cc (lambda (here) (set! k here) 0))))
         (if (< (length caught) 3) (k (length caught)) caught))
       '(2 1 0))

;; So does a test that is entered again.
(check (let ((k #f) (results '()))
         (let ((result (guard (object ((call/cc (lambda (here) (set! k here) 'first)) => values))
                         (list (raise 0)))))
           (set! results (cons result results))
           (if (eq? result 'first) (k 'second) results)))
       '(second first))

(define (nest depth)
  (if (= depth 0)
      (raise 990)
      (+ 1 (guard (level ((= level depth) 0)) (nest (- depth 1))))))

(check (nest 1000) 11)

(check-report)
