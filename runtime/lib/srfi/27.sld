;;; SRFI 27: sources of random bits. A source's state is eight bytes, which the runtime advances.
(define-library (srfi 27)
  (export default-random-source make-random-source random-integer random-real
          random-source-make-integers random-source-make-reals random-source-pseudo-randomize!
          random-source-randomize! random-source-state-ref random-source-state-set!
          random-source?)
  (import (hoist builtin) (hoist private check) (hoist private number)
          (only (hoist private vector) bytevector-copy bytevector-copy! make-bytevector))
  (begin
    (define-record-type random-source
      (random-source-with-state state)
      random-source?
      (state source-state))

    (define state-size 8)

    (define (make-random-source)
      (random-source-with-state (make-bytevector state-size 0)))

    (define default-random-source (make-random-source))

    (define (random-integer limit)
      (%random-integer (source-state default-random-source) limit))

    (define (random-real)
      (%random-real (source-state default-random-source)))

    (define (state-of source message)
      (check (random-source? source) message source)
      (source-state source))

    (define (random-source-state-ref source)
      (bytevector-copy (state-of source "random-source-state-ref: expected a random source")))

    (define (random-source-state-set! source state)
      (check (and (bytevector? state) (= (bytevector-length state) state-size))
             "random-source-state-set!: expected the state of a random source" state)
      (bytevector-copy! (state-of source "random-source-state-set!: expected a random source")
                        0
                        state))

    (define (random-source-randomize! source)
      (%randomize! (state-of source "random-source-randomize!: expected a random source")))

    (define (natural? object)
      (and (exact-integer? object) (>= object 0)))

    (define (random-source-pseudo-randomize! source i j)
      (check (and (natural? i) (natural? j))
             "random-source-pseudo-randomize!: expected non-negative exact integers" i j)
      (%random-seed! (state-of source "random-source-pseudo-randomize!: expected a random source")
                     i
                     j))

    (define (random-source-make-integers source)
      (let ((state (state-of source "random-source-make-integers: expected a random source")))
        (lambda (limit) (%random-integer state limit))))

    ;; With a unit, the results are its multiples, and so are as exact as it is.
    (define random-source-make-reals
      (case-lambda
        ((source)
         (let ((state (state-of source "random-source-make-reals: expected a random source")))
           (lambda () (%random-real state))))
        ((source unit)
         (check (and (real? unit) (< 0 unit 1))
                "random-source-make-reals: expected a unit between 0 and 1" unit)
         (let ((state (state-of source "random-source-make-reals: expected a random source"))
               (multiples (- (ceiling (/ (exact unit))) 1)))
           (lambda ()
             (let draw ()
               (let* ((multiple (* (exact unit) (+ 1 (%random-integer state multiples))))
                      (result (if (exact? unit) multiple (inexact multiple))))
                 ;; Rounding may give 1.0.
                 (if (< result 1) result (draw)))))))))))
