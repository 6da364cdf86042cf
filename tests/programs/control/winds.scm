;;; dynamic-wind: the order of its thunks under every kind of transfer.
(import (scheme base) (check))

(define notes '())

(define (note! event)
  (set! notes (cons event notes)))

(define-syntax events
  (syntax-rules ()
    ((_ body ...) (begin (set! notes '()) body ... (reverse notes)))))

(define (within name thunk)
  (dynamic-wind (lambda () (note! (list 'in name))) thunk (lambda () (note! (list 'out name)))))

(check (events (note! (within 'a (lambda () 1)))) '((in a) (out a) 1))
(check (call-with-values (lambda () (within 'a (lambda () (values 1 2)))) list) '(1 2))
(check (events (call/cc (lambda (k) (within 'a (lambda () (within 'b (lambda () (k 0))))))))
       '((in a) (in b) (out b) (out a)))
(check-error (dynamic-wind list list 'after))

;; A jump between siblings leaves their parent alone.
(check (let ((k #f))
         (events
          (within 'parent
                  (lambda ()
                    (when (within 'a (lambda () (call/cc (lambda (here) (set! k here) #t))))
                      (within 'b (lambda () (k #f))))))))
       '((in parent) (in a) (out a) (in b) (out b) (in a) (out a) (out parent)))

;; An after thunk may itself escape, and is not run again.
(check (events
        (note! (call/cc
                (lambda (k)
                  (within 'a (lambda ()
                               (dynamic-wind list (lambda () (k 1)) (lambda () (k 2)))))))))
       '((in a) (out a) 2))

;; The thunks see the handlers of the call of dynamic-wind.
(check (guard (object (#t (list 'outer object)))
         (call/cc
          (lambda (k)
            (dynamic-wind list
                          (lambda () (guard (object (#t 'inner)) (k 'escaped)))
                          (lambda () (raise 'after))))))
       '(outer after))

;; That holds on re-entry too, when the guard has long since returned.
(check (let ((k #f) (entries 0))
         (let ((result (guard (object (#t (list 'caught object)))
                         (dynamic-wind (lambda ()
                                         (set! entries (+ entries 1))
                                         (when (= entries 2) (raise 'before)))
                                       (lambda () (call/cc (lambda (here) (set! k here) 'first)))
                                       list))))
           (if (eq? result 'first) (k 'second) result)))
       '(caught before))

;; A guard's tests run outside the body's winds, and a re-raise goes back inside.
(check (events
        (with-exception-handler
         (lambda (object) (note! 'handler) 'resumed)
         (lambda ()
           (guard (object ((begin (note! 'test) #f) 'never))
             (within 'a (lambda () (note! (raise-continuable 'x))))))))
       '((in a) (out a) test (in a) handler resumed (out a)))

(check-report)
