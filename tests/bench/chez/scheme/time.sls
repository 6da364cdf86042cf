(library (scheme time)
  (export current-second jiffies-per-second (rename (real-time current-jiffy)))
  (import (chezscheme))

  (define (jiffies-per-second) 1000)

  (define (current-second)
    (let ((now (current-time)))
      (+ (time-second now) (/ (time-nanosecond now) 1e9)))))
