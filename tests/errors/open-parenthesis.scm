(import (scheme base) (scheme write))

(define (factorial n)
  (if (= n 0)
      1
      (* n (factorial (- n 1)))))

(define (describe n)
  (cond ((negative? n)
         (display "negative")
        ((zero? n)
         (display "zero"))
        (else
         (display "positive"))))

(describe (factorial 5))
