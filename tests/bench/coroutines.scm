;;; Continuations as threads: producers, workers and a consumer are joined by bounded channels.

(import (scheme base) (scheme read) (scheme write))

(include "common/report.scm")

(define-record-type queue
  (make-queue front back size)
  queue?
  (front queue-front set-queue-front!)
  (back queue-back set-queue-back!)
  (size queue-size set-queue-size!))

(define (empty-queue) (make-queue '() '() 0))

(define (enqueue! queue item)
  (set-queue-back! queue (cons item (queue-back queue)))
  (set-queue-size! queue (+ (queue-size queue) 1)))

(define (dequeue! queue)
  (when (null? (queue-front queue))
    (set-queue-front! queue (reverse (queue-back queue)))
    (set-queue-back! queue '()))
  (let ((front (queue-front queue)))
    (set-queue-front! queue (cdr front))
    (set-queue-size! queue (- (queue-size queue) 1))
    (car front)))

(define ready (empty-queue))
(define switches 0)

(define (run-next)
  (set! switches (+ switches 1))
  ((dequeue! ready) #f))

(define (spawn thunk)
  (enqueue! ready (lambda (ignored) (thunk) (run-next))))

(define (wait-until true?)
  (unless (true?)
    (call/cc (lambda (resume)
               (enqueue! ready resume)
               (run-next)))
    (wait-until true?)))

(define (send! channel item)
  (wait-until (lambda () (< (queue-size channel) 2)))
  (enqueue! channel item))

(define (receive! channel)
  (wait-until (lambda () (> (queue-size channel) 0)))
  (dequeue! channel))

;; Sends the numbers by halving the range, so that the thread is suspended inside a recursion.
(define (send-range! channel low high)
  (if (= (+ low 1) high)
      (send! channel low)
      (let ((middle (quotient (+ low high) 2)))
        (send-range! channel low middle)
        (send-range! channel middle high))))

(define (add-worker input amount)
  (let ((output (empty-queue)))
    (spawn (lambda ()
             (do () (#f)
               (send! output (+ amount (receive! input))))))
    output))

(let* ((count (read))
       (source (empty-queue))
       (sink (do ((stage 0 (+ stage 1))
                  (channel source (add-worker channel stage)))
                 ((= stage 8) channel))))
  (spawn (lambda () (send-range! source 0 count)))
  (spawn (lambda () (send-range! source (- count) 0)))
  (do ((i 0 (+ i 1))
       (checksum 0 (mix checksum (receive! sink))))
      ((= i (* 2 count))
       (report "checksum" checksum)
       (report "switches" switches))))
