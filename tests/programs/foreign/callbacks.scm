(import (scheme base) (srfi 4) (hoist foreign) (check))

(foreign-source "shim.c")

(define call-long (foreign-procedure "call_long" (void* long) long))
(define stack-position (foreign-procedure "stack_position" () long))

;; One callable serves every test: C calls it, and it calls the procedure of the moment.
(define action #f)
(define relay (foreign-callable-entry-point (foreign-callable (lambda (x) (action x)) (long) long)))

(define (through-c procedure x)
  (set! action procedure)
  (- (call-long relay x) 1))

(define-syntax calling
  (syntax-rules ()
    ((_ callable (name types result) argument ...)
     (let* ((made callable)
            (value ((foreign-procedure name types result)
                    argument ... (foreign-callable-entry-point made))))
       (foreign-callable-free! made)
       value))))

;; Scheme code with so many variables uses every register.
(define (spin x)
  (let loop ((n 12) (a x) (b 0) (c 0) (d 0) (e 0) (f 0) (g 0) (h 0) (i 0) (j 0) (k 0) (l 0))
    (if (= n 0) a (loop (- n 1) b c d e f g h i j k l a))))

(check (calling (foreign-callable spin (long) long) ("keep_six" (void*) long)) 654321)

(let ((numbers (s32vector 3 -1 2 0))
      (order (lambda (a b) (- (foreign-ref 'int a 0) (foreign-ref 'int b 0)))))
  (calling (foreign-callable order (void* void*) int) ("qsort" (u8* size_t size_t void*) void)
           numbers 4 4)
  (check (s32vector->list numbers) '(-1 0 2 3)))

(define received #f)
(check (calling (foreign-callable (lambda all (set! received all) 0.5)
                                  (integer-8 double long float short double unsigned double long double
                                             long double integer-8 float long double int float long double)
                                  double)
                ("call_with_many" (void*) double))
       0.5)
(check received '(-1 2. 3 4. -5 6. 7 8. 9 10. 11 12. -13 14. 15 16. -17 18. 19 20.))
(check (calling (foreign-callable (lambda (text c) (equal? (list text c) '("grüß" #\x))) (string char) boolean)
                ("call_with_text" (void*) int))
       1)
(check ((foreign-procedure "call_float" (void* float) float)
        (foreign-callable-entry-point (foreign-callable (lambda (x) (+ x 1)) (float) float)) 0.25)
       2.5)
(check (through-c - (expt 2 62)) (- (expt 2 62)))
(check (message (lambda () (through-c (lambda (x) 'wrong) 0)))
       "foreign-callable: the result: expected an exact integer that fits 64 bits")

;; What C has been lent stays in place through collections of both kinds.
(define (churn)
  (do ((i 0 (+ i 1))) ((= i 6))
    (set! received (make-vector 1000000 i))))
(do ((turn 0 (+ turn 1))) ((= turn 2))
  (set! received (make-list 50 turn))
  (let ((bytes (make-bytevector 2 0)))
    (calling (foreign-callable churn () void) ("fill_around" (u8* string void*) void) bytes (string #\a #\b))
    (check bytes #u8(97 98))))

;; A callback may recur deeply, call C again, and use continuations within itself.
(define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))
(check (through-c depth 1000000) 1000000)
(define (nest n) (if (= n 0) 0 (+ 1 (through-c nest (- n 1)))))
(check (nest 200) 200)
(define (again-and-again x)
  (let* ((count 0)
         (k (call/cc values)))
    (set! count (+ count 1))
    (if (< count 5) (k k) (+ x count))))
(define (from-deep n) (if (= n 0) (through-c again-and-again 10) (+ 1 (from-deep (- n 1)))))
(check (list (from-deep 0) (from-deep 300)) '(15 315))

;; Exceptions and escapes leave through C, from any depth, and give its stack back.
(define outermost (stack-position))
(define (raise-from n) (if (= n 0) (raise 'out) (through-c raise-from (- n 1))))
(define (escapes n)
  (if (= n 0)
      '()
      (cons (if (even? n)
                (guard (object (#t object)) (raise-from 3))
                (call/cc (lambda (k) (through-c (lambda (x) (k 'out)) 0))))
            (escapes (- n 1)))))
(check (escapes 40) (make-list 40 'out))
(check (stack-position) outermost)
(check (through-c (lambda (x) (guard (object (#t (nest 2))) (raise-from 2))) 0) 2)

;; A guard that declines runs its tests, C calls and all, and the callback then goes on.
(check (with-exception-handler
        (lambda (object) 7)
        (lambda ()
          (guard (object ((= (nest 3) 0) 'never))
            (through-c (lambda (x) (+ x (raise-continuable 'again))) 1))))
       8)

(define (stale-continuation leave)
  (let ((inside #f))
    (call/cc (lambda (out) (through-c (lambda (x) (call/cc (lambda (k) (set! inside k) (leave out)))) 0)))
    inside))
(for-each (lambda (leave)
            (check (message (lambda () ((stale-continuation leave) 0)))
                   "a continuation cannot return into a call of C that has finished"))
          (list (lambda (out) 0) (lambda (out) (out 0))))

(let* ((callable (foreign-callable values (long) long))
       (address (foreign-callable-entry-point callable)))
  (check (foreign-callable? callable) #t)
  (foreign-callable-free! callable)
  (check-error (foreign-callable-free! callable))
  (check-error (foreign-callable-entry-point callable))
  (check-error (call-long address 1)))
(check-error (foreign-callable 'no-procedure () void))

;; There can be more callables than one block of trampolines holds.
(let make ((n 0))
  (let ((callable (foreign-callable (lambda (x) (+ x n)) (long) long)))
    (if (< n 2100)
        (make (+ n 1))
        (check (call-long (foreign-callable-entry-point callable) 1) 2102))))

(check-report)
