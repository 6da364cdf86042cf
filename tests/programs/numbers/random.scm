;; SRFI 27.
(import (scheme base) (srfi 27) (check))

(define (draws count draw . arguments)
  (do ((count count (- count 1))
       (results '() (cons (apply draw arguments) results)))
      ((zero? count) results)))

(define (sample source)
  (draws 4 (random-source-make-integers source) 1000000000))

(define (seeded i j)
  (let ((source (make-random-source)))
    (random-source-pseudo-randomize! source i j)
    source))

;; Whether the numbers are from 0 up to the limit, with a mean near the middle.
(define (spread? numbers limit)
  (and (<= 0 (apply min numbers))
       (< (apply max numbers) limit)
       (< 4/10 (/ (apply + numbers) (length numbers) limit) 6/10)))

(check (map random-source? (list default-random-source (make-random-source) 1)) '(#t #t #f))
(check (sample (make-random-source)) (sample (make-random-source)))
(check (sample (seeded 1 (expt 10 30))) (sample (seeded 1 (expt 10 30))))
(check (equal? (sample (seeded 0 1)) (sample (seeded 1 0))) #f)

(define source (seeded 3 4))
(define state (random-source-state-ref source))
(define expected (sample source))
(random-source-state-set! source state)
(check (sample source) expected)
(random-source-state-set! source state)
(random-source-randomize! source)
(check (equal? (sample source) expected) #f)

(check (random-integer 1) 0)
(check (map (lambda (limit) (spread? (draws 200 random-integer limit) limit))
            (list 1000 (expt 2 60) (expt 2 64) (* 3 (expt 10 50))))
       '(#t #t #t #t))
(check (spread? (draws 200 random-real) 1) #t)
(check (spread? (draws 200 (random-source-make-reals (seeded 5 6))) 1) #t)
(check (spread? (draws 200 (random-source-make-reals (seeded 5 6) 1e-30)) 1) #t)
(check (draws 3 (random-source-make-reals source 1/2)) '(1/2 1/2 1/2))

(check-error (random-integer 0))
(check-error (random-integer 2.0))
(check-error (random-source-state-set! source (bytevector 1)))
(check-error (random-source-pseudo-randomize! source -1 0))
(check-error (random-source-make-reals source 1))
(check-error (random-source-make-integers 'source))

(check-report)
