;;; delay, delay-force and force.
(import (scheme base) (scheme lazy) (check))

(check (force (delay (+ 1 2))) 3)
(check (force 7) 7)
(check (force (make-promise 7)) 7)
(check (map promise? (list (delay 1) (delay-force (delay 1)) (make-promise 1) list))
       '(#t #t #t #f))
(check (let ((promise (delay 1))) (eq? (make-promise promise) promise)) #t)
(check (promise? (force (delay (delay 1)))) #t)

;; The body runs once, through whichever promise of a chain it is reached.
(check (let* ((runs 0)
              (inner (delay (begin (set! runs (+ runs 1)) 'value)))
              (middle (delay-force inner))
              (outer (delay-force middle)))
         (let ((results (map force (list outer inner middle outer))))
           (cons runs results)))
       '(1 value value value value))

;; When a body forces its own promise, the first value to be finished stays.
(check (letrec ((first? #t)
                (promise (delay (if first?
                                    (begin (set! first? #f) (force promise) 'outer)
                                    'inner))))
         (force promise))
       'inner)

;; A body that raises may be tried again.
(check (let* ((tries 0)
              (inner (delay (begin (set! tries (+ tries 1)) (if (< tries 3) (raise 0) tries))))
              (outer (delay-force inner)))
         (map (lambda (promise) (guard (object (#t 'failed)) (force promise)))
              (list outer inner outer inner)))
       '(failed failed 3 3))

(define (countdown n)
  (if (= n 0) (delay 'done) (delay-force (countdown (- n 1)))))

(check (force (countdown 20000)) 'done)

(check-report)
