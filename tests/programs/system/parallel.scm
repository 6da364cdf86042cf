(import (scheme base) (scheme file) (scheme process-context) (scheme write) (srfi 1) (srfi 4)
        (srfi 18) (srfi 69) (srfi 170) (hoist parallel) (hoist process) (check))

(define (raised thunk) (guard (condition (#t condition)) (thunk)))
(define (in-worker thunk) (car (parallel-map (lambda (item) (thunk)) '(#f))))

(check (positive? (parallel-workers)) #t)
(parallel-workers 3)

(check (parallel-map square '()) '())
(check (parallel-map square (iota 2500)) (map square (iota 2500)))
(check (parallel-vector-map - #(1 2)) #(-1 -2))
(check (parallel-map (lambda (n) (parallel-map - (iota n))) '(1 2)) '((0) (0 -1)))

;; The first item cannot end until the last has begun, so its worker has not been dealt any other.
(check (parallel-map (lambda (n)
                       (case n
                         ((0) (do () ((file-exists? "last")) (thread-sleep! 0.001)))
                         ((29) (create-directory "last")))
                       n)
                     (iota 30))
       (iota 30))

;; Data.
(define (samples)
  (list (expt -7 99) 2/3 1e300 -0.0 1+2.5i #\λ (string #\a #\λ) "constant" (bytevector 1 2 3)
        (f64vector 1.5) (vector) (vector 1 (list 2)) (eof-object) 'old
        (string->symbol (string #\n #\λ)) (symbol->string (string->symbol (string #\z #\z)))))

(check (in-worker samples) (samples))
(check (bytevector-length (in-worker (lambda () (make-bytevector 1000000 1)))) 1000000)
(check (length (in-worker (lambda () (make-list 100000 1)))) 100000)
(let ((ring (in-worker (lambda () (let ((item (string #\a))) (make-ring item item))))))
  (check (list (eq? ring (cddr ring)) (eq? (car ring) (cadr ring))) '(#t #t)))
(check (map (lambda (add) (add 1)) (parallel-map (lambda (n) (lambda (m) (+ n m))) '(1 2))) '(2 3))

(define-record-type point (make-point x y) point? (x point-x) (y point-y))

(define (norm point) (+ (* 1.0 (point-x point) (point-x point)) (* 1.0 (point-y point))))

(check (map norm (parallel-map (lambda (n) (make-point (* n 0.5) (if (= n 2) (/ n 8) 1.5))) '(1 2)))
       '(1.75 1.25))

(define (make-type)
  (define-record-type box (make-box value) box? (value unbox))
  (list make-box box? unbox))

(let* ((ours (make-type))
       (other (make-type))
       (box (in-worker (lambda () ((first ours) 5)))))
  (check (list ((second ours) box) ((second other) box) ((third ours) box)) '(#t #f 5))
  (check ((second ours) (in-worker (lambda () ((first (make-type)) 5)))) #f))

(let* ((name (lambda () (string->symbol (string #\k #\e #\y #\!))))
       (result (in-worker (lambda ()
                            (let ((key (list 1)))
                              (cons key (alist->hash-table `((,key . a) (,(name) . b)) eq?)))))))
  (check (map (lambda (key) (hash-table-ref (cdr result) key)) (list (car result) (name))) '(a b)))

;; A worker has copies of the variables and the parameters, and no other thread.
(define count 0)
(define colour (make-parameter 'none))

(let ((thread (thread-start! (make-thread (lambda () (set! count (+ count 10)))))))
  (check (parameterize ((colour 'red))
           (in-worker (lambda () (thread-yield!) (set! count (+ count 1)) (list count (colour)))))
         '(1 red))
  (thread-join! thread)
  (check count 10))
(check (in-worker (lambda () (process-output '("echo" "child")))) "child\n")

;; Failures.
(define (details thunk)
  (let ((condition (raised thunk)))
    (cons (error-object-message condition) (error-object-irritants condition))))

(check (details (lambda ()
                  (parallel-map (lambda (n) (if (= n 1) (error "bad" n (list "x")) (do () (#f))))
                                '(0 1))))
       '("bad" 1 ("x")))
(check (raised (lambda () (in-worker (lambda () (raise 'symbol))))) 'symbol)
(check (file-error? (raised (lambda () (in-worker (lambda () (open-input-file "missing")))))) #t)
(check (details (lambda () (in-worker (lambda () (error "port" 1 (open-input-string ""))))))
       '("port" 1 "#<textual input port>"))
(check (details (lambda () (in-worker open-output-string)))
       '("parallel-map: a worker cannot return a port, a continuation or an evaluated procedure"
         "#<textual output port>"))
(check (details (lambda () (in-worker (lambda () (run-process '("sh" "-c" "kill -9 $PPID"))))))
       '("parallel-map: a worker has died, with the status" -9))
(check-error (in-worker emergency-exit))
(check-error (dynamic-wind list (lambda () (in-worker exit)) (lambda () (display "once\n"))))
(check-error (call/cc (lambda (escape) (in-worker (lambda () (escape 1))))))
(check-error (parallel-map 1 '(1)))
(check-error (parallel-map - #(1)))
(check-error (parallel-map - (make-ring 1)))
(check-error (parallel-vector-map - '(1)))
(check-error (parallel-workers 0))

;; Output.
(call-with-output-file "log"
  (lambda (port)
    (display "before " port)
    (display "before ")
    (in-worker (lambda () (display "during " port) (display "during ")))
    (display "after" port)
    (display "after\n")))
(check (call-with-input-file "log" read-line) "before during after")

(check-report)
