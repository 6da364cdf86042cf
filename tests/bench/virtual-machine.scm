;;; Dispatch and bytevectors: a stack machine runs bytecode that counts steps of Collatz's map.

(import (scheme base) (scheme read) (scheme write))

(include "common/report.scm")

(define opcodes '(push load store add multiply divide remainder less equal jump jump-unless halt))

(define (position item items)
  (- (length items) (length (memq item items))))

;; An instruction takes two bytes. A bare symbol labels the instruction after it.
(define (assemble program)
  (define (address label)
    (do ((rest program (cdr rest))
         (offset 0 (if (pair? (car rest)) (+ offset 2) offset)))
        ((eq? (car rest) label) offset)))
  (define (encode line)
    (cond ((symbol? line) '())
          ((null? (cdr line)) (list (position (car line) opcodes) 0))
          (else (list (position (car line) opcodes)
                      (if (symbol? (cadr line)) (address (cadr line)) (cadr line))))))
  (apply bytevector (apply append (map encode program))))

(define (execute code variables)
  (let ((stack (make-vector 16 0)))
    (let step ((counter 0) (top 0))
      (let ((operand (bytevector-u8-ref code (+ counter 1)))
            (next (+ counter 2)))
        (define (push value)
          (vector-set! stack (+ top 1) value)
          (step next (+ top 1)))
        (define (binary operation)
          (vector-set! stack (- top 1)
                       (operation (vector-ref stack (- top 1)) (vector-ref stack top)))
          (step next (- top 1)))
        (case (bytevector-u8-ref code counter)
          ((0) (push operand))
          ((1) (push (vector-ref variables operand)))
          ((2) (vector-set! variables operand (vector-ref stack top))
           (step next (- top 1)))
          ((3) (binary +))
          ((4) (binary *))
          ((5) (binary quotient))
          ((6) (binary remainder))
          ((7) (binary <))
          ((8) (binary =))
          ((9) (step operand top))
          ((10) (step (if (vector-ref stack top) next operand) (- top 1)))
          (else (vector-ref stack top)))))))

;; The variables are the limit, the start of this path, the place on it, and the steps so far.
(define collatz
  '(outer
    (load 1) (load 0) (less) (jump-unless done)
    (load 1) (push 1) (add) (store 1) (load 1) (store 2)
    inner
    (push 1) (load 2) (less) (jump-unless outer)
    (load 3) (push 1) (add) (store 3)
    (load 2) (push 2) (remainder) (push 0) (equal) (jump-unless odd)
    (load 2) (push 2) (divide) (store 2) (jump inner)
    odd
    (load 2) (push 3) (multiply) (push 1) (add) (store 2) (jump inner)
    done
    (load 3) (halt)))

(report "steps" (execute (assemble collatz) (vector (read) 0 0 0)))
