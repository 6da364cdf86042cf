;;; The program's surroundings: its command line, its environment, the time, and how it ends.
(define-library (hoist private process)
  (export command-line get-environment-variable get-environment-variables exit emergency-exit
          current-second current-jiffy jiffies-per-second features)
  (import (hoist builtin) (hoist private control))
  (begin
    (define (exit-status object)
      (cond ((eq? object #t) 0)
            ((%fixnum? object) (%fxand object 255))
            (else 1)))

    (define emergency-exit
      (case-lambda
        (() (%exit 0))
        ((object) (%exit (exit-status object)))))

    (define exit
      (case-lambda
        (() (exit #t))
        ((object)
         (unwind-all)
         (emergency-exit object))))

    (define (jiffies-per-second) 1000000)

    (define (features) (%features))))
