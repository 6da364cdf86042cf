;;; Promises.
;;;
;;; A chain of delay-force must run in constant space. So a promise that is being forced takes over
;;; the state of the next one in the chain, and that one is left as an alias of it.

;; | state   | content                         |
;; | done    | the value                       |
;; | delayed | a thunk that gives the value    |
;; | chained | a thunk that gives a promise    |
;; | alias   | the promise that has taken over |
(define-record-type promise
  (new-promise state content)
  promise?
  (state promise-state set-promise-state!)
  (content promise-content set-promise-content!))

(define-syntax delay
  (syntax-rules ()
    ((_ expression) (new-promise 'delayed (lambda () expression)))))

(define-syntax delay-force
  (syntax-rules ()
    ((_ expression) (new-promise 'chained (lambda () expression)))))

(define (make-promise object)
  (if (promise? object) object (new-promise 'done object)))

(define (done? promise)
  (eq? (promise-state promise) 'done))

(define (resolve promise)
  (if (eq? (promise-state promise) 'alias)
      (resolve (promise-content promise))
      promise))

(define (update! promise state content)
  (set-promise-state! promise state)
  (set-promise-content! promise content))

(define (take-over! promise next)
  (unless (eq? promise next)
    (update! promise (promise-state next) (promise-content next))
    (unless (done? next)
      (update! next 'alias promise))))

;; The thunk may force this same promise. The first value to be computed is the one that stays.
(define (compute promise)
  (let ((state (promise-state promise))
        (content (promise-content promise)))
    (case state
      ((done) content)
      ((alias) (compute content))
      (else (let* ((result (content))
                   (promise (resolve promise)))
              (cond ((done? promise))
                    ((eq? state 'delayed) (update! promise 'done result))
                    (else (take-over! promise (resolve (make-promise result)))))
              (compute promise))))))

(define (force object)
  (cond ((not (promise? object)) object)
        ((done? object) (promise-content object))
        (else (compute object))))
