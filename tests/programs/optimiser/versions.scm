;;; Arithmetic that the compiler versions gives what the same expression gives when every operation
;;; is an unknown call, on operands that fit its guesses and on those that do not.

(import (scheme base) (scheme inexact) (srfi 151) (check))

(define hidden (vector #f))

;; Gives its argument, by a way that the compiler cannot follow.
(define (opaque value)
  (vector-set! hidden 0 (list value hidden))
  (car (list-tail (append (vector-ref hidden 0) '()) 0)))

(define (outcome procedure arguments)
  (guard (error ((error-object? error) (error-object-irritants error)))
    (let ((result (apply procedure arguments)))
      (if (and (number? result) (not (= result result))) 'nan result))))

;; The arguments on which the two procedures differ.
(define (disagreements fast plain values)
  (let ((found '()))
    (for-each (lambda (a)
                (for-each (lambda (b)
                            (unless (equal? (outcome fast (list a b)) (outcome plain (list a b)))
                              (set! found (cons (list a b) found))))
                          values))
              values)
    found))

(define-syntax agree
  (syntax-rules ()
    ((_ (a b) values (operator ...) expression ...)
     (begin
       (check (disagreements (lambda (a b) expression)
                             (let ((operator (opaque operator)) ...) (lambda (a b) expression))
                             values)
              '())
       ...))))

(define integers
  '(0 1 -1 5 -33 63 64 #xFFFFFFFF #xFFFFFFFFFFFFFFF #x-1000000000000000 #x1000000000000000
    #x9E3779B97F4A7C15 #xFFFFFFFFFFFFFFFF #x10000000000000000 #x-9E3779B97F4A7C15 3.0 1/2 x))

(define-syntax low-32 (syntax-rules () ((_ and n) (and n #xFFFFFFFF))))
(define-syntax low-64 (syntax-rules () ((_ and n) (and n (- (expt 2 64) 1)))))

(agree (a b) integers
       (+ - * < = quotient remainder modulo bitwise-and bitwise-ior bitwise-xor arithmetic-shift
          odd? even? zero? positive? inexact)
       (low-32 bitwise-and (- (* a 2891336453) b))
       (low-64 bitwise-and (+ (* a #xBF58476D1CE4E5B9) (* b -3)))
       (modulo (+ (* a a 6364136223846793005) b) (expt 2 64))
       (remainder (+ (* a 1103515245) b) (expt 2 31))
       (remainder (bitwise-xor (* a #x100000001B3) b) (expt 2 64))
       (bitwise-and (arithmetic-shift (* a b) -33) #x7FFFFFFF)
       (bitwise-and (arithmetic-shift (* a b) -34) #x7FFFFFFF)
       (bitwise-and (* a b) #x1FFFFFFFFFFFFFFF)
       (let ((count (remainder b 70)))
         (list (low-32 bitwise-and (arithmetic-shift a count))
               (low-64 bitwise-and (arithmetic-shift a count))
               (arithmetic-shift (low-64 bitwise-and a) count)))
       ;; The product has wrapped round by the time that the other operand turns out not to suit.
       (let ((product (* a 6364136223846793005)))
         (if (eq? b 'x) (modulo product 256) (modulo (+ product (opaque b)) (expt 2 32))))
       (let ((word (low-64 bitwise-and a)))
         (list (< word b) (= b word) (bitwise-xor word b) (bitwise-and b word) (bitwise-and word -8)
               (arithmetic-shift word -3) (arithmetic-shift word -4) (quotient word 16)
               (+ word 1) (* word 0.5) (< word 1e19)))
       (let ((word (low-64 bitwise-and a)))
         (list (odd? word) (even? word) (zero? word) (positive? word) (inexact word)))
       (bitwise-xor #x8000000000000001 (+ (arithmetic-shift (remainder a 512) 56) (remainder b 9)))
       (bitwise-xor #x8000000000000001 (+ (* 16 (low-64 bitwise-and a)) (low-64 bitwise-and b)))
       (let ((word (low-64 bitwise-and (* a 3))))
         (list (quotient word b) (remainder word b) (modulo word b) (modulo b (bitwise-ior word 1))))
       (let ((scale (* a #x2545F4914F6CDD1D)))
         (do ((i 0 (+ i 1))
              (state b (low-64 bitwise-and (+ scale (bitwise-xor state (arithmetic-shift state -7))))))
             ((= i 3) state)))
       (let next ((depth 3) (state a))
         (if (= depth 0)
             (low-64 bitwise-and b)
             (bitwise-xor (next (- depth 1) (low-64 bitwise-and (* state 31))) state))))

(define reals
  '(0 1 -3 9007199254740993 #xFFFFFFFFFFFFFFF #x10000000000000000 1/2
    0.0 -0.0 1.5 -2.25 9007199254740992.0 1e200 1e-200 +inf.0 +i x))

(agree (a b) reals
       (+ - * / < = abs max sqrt inexact)
       (list (+ a b) (* a a) (- (* a b) a))
       (list (< a b) (= a b) (< (* a 1.0) b) (= a 9007199254740992.0))
       (/ (* 2.0 a) b)
       (list (inexact (/ a b)) (* -1.5 (/ a 7)) (/ (/ b 10) 3.0))
       (/ 1.5 (/ a b))
       (let ((third (/ a 3)))
         (do ((i 0 (+ i 1))
              (sum b (+ (if (= i 1) (* sum 1.0) sum) (/ i 3))))
             ((= i 3) (- (if (eqv? b 1) 1 2.0) (* sum 0.5) third))))
       (let ((x (+ a 0.0))) (list (* 1/3 x) (/ x -7/10) (- 1/10 x) (< x 1/10)))
       (list (/ a 2) (/ a 3) (/ (+ a 0.0) 4) (/ a b))
       (* 0.5 (+ (sqrt a) (abs b)))
       (do ((i 0 (+ i 1))
            (sum 0 (+ sum (if (= i 1) a b)))
            (product 1 (if (< i 2) product (* product a)))
            (last 0 (if (< i 3) last (- b last)))
            (most 0 (max most (abs b))))
           ((= i 5) (map (lambda (x) (and (= x x) x)) (list sum product last most))))
       (let ((cells (vector a b 0)))
         (do ((i 0 (+ i 1)))
             ((= i 2) (vector-ref cells 2))
           (do ((j 0 (+ j 1)))
               ((= j 2))
             (vector-set! cells 2 (+ (vector-ref cells 2) (* 1e30 (vector-ref cells j))))))))

;; A loop whose indexes are tested ahead of it still stops at the first bad one, after the same work.
(define-syntax visits
  (syntax-rules ()
    ((_ (i start step) done? index)
     (let ((marks (make-vector 8 #f)))
       (guard (error (#t (cons (car (error-object-irritants error)) (vector->list marks))))
         (do ((i start (+ i step)))
             (done? (vector->list marks))
           (vector-set! marks index i)))))))

(agree (a b) '(-1 0 1 3 7 8 9 #xFFFFFFFFFFFFFFF #x-1000000000000000)
       (+ - * < > = <= >=)
       (visits (i a 1) (= i b) i)
       (visits (i a 1) (> i b) (- 7 i))
       (visits (i a -1) (<= i b) (+ i 1))
       (visits (i a -2) (< i b) i)
       (visits (i 0 3) (>= i b) (+ i a))
       (visits (i 0 1) (< b i) (* i (+ a a 1))))

;; Numbers that seem to be complex, whether they are or not. Some products overflow on the way.
(define-syntax seemingly-complex (syntax-rules () ((_ z) (if (eq? z 'other) 1.5-2.0i z))))

(agree (a b) '(other 0.5+0.25i -0.0+3.0i 1e200+1e200i 1e-300-1e308i 1/2+i 2.0 3 0 x) (+ - *)
       (let* ((z (seemingly-complex a)) (c (seemingly-complex b)) (square (* z z)))
         (list (+ square c) square))
       (let ((z (seemingly-complex a)) (c (seemingly-complex b)))
         (- (* z c) (+ c 0.5+2.0i))))

(check-report)
