;;; Calls and small integers: an alpha-beta search plays Connect Four against itself.

(import (scheme base) (scheme read) (scheme write))

(include "common/report.scm")

(define columns 7)
(define rows 6)
(define victory 10000)
(define centre-first '(3 2 4 1 5 0 6))

;; A cell holds 0, or the player who took it: 1 or -1.
(define board (make-vector (* columns rows) 0))
(define heights (make-vector columns 0))
(define positions 0)

(define (cell column row)
  (if (and (<= 0 column) (< column columns) (<= 0 row) (< row rows))
      (vector-ref board (+ (* column rows) row))
      0))

(define (drop! column player)
  (let ((row (vector-ref heights column)))
    (vector-set! board (+ (* column rows) row) player)
    (vector-set! heights column (+ row 1))))

(define (lift! column)
  (let ((row (- (vector-ref heights column) 1)))
    (vector-set! board (+ (* column rows) row) 0)
    (vector-set! heights column row)))

(define (run-length player column row across up)
  (if (= (cell (+ column across) (+ row up)) player)
      (+ 1 (run-length player (+ column across) (+ row up) across up))
      0))

(define (longest-line player column)
  (let ((row (- (vector-ref heights column) 1)))
    (define (line across up)
      (+ 1
         (run-length player column row across up)
         (run-length player column row (- across) (- up))))
    (max (line 1 0) (line 0 1) (line 1 1) (line 1 -1))))

(define (move-value player column depth alpha beta)
  (set! positions (+ positions 1))
  (drop! column player)
  (let* ((line (longest-line player column))
         (gain (- (* 4 line line) (abs (- column 3))))
         (value (cond ((>= line 4) (+ victory depth))
                      ((= depth 0) gain)
                      (else
                       (let-values (((reply value)
                                     (search (- player) (- depth 1) (- gain beta) (- gain alpha))))
                         (- gain value))))))
    (lift! column)
    value))

;; Gives the best column, or #f if none beats alpha, and its value.
(define (search player depth alpha beta)
  (let try ((moves centre-first) (best #f) (alpha alpha))
    (cond ((or (null? moves) (>= alpha beta)) (values best alpha))
          ((= (vector-ref heights (car moves)) rows) (try (cdr moves) best alpha))
          (else
           (let ((value (move-value player (car moves) depth alpha beta)))
             (if (> value alpha)
                 (try (cdr moves) (car moves) value)
                 (try (cdr moves) best alpha)))))))

(define (play player depth turns)
  (let-values (((column value) (search player depth (* -2 victory) (* 2 victory))))
    (drop! column player)
    (cons column
          (if (or (= turns 1) (>= (longest-line player column) 4))
              '()
              (play (- player) depth (- turns 1))))))

(let* ((depth (read))
       (turns (read)))
  (report "moves" (play 1 depth turns))
  (report "positions" positions))
