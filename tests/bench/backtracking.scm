;;; Continuations that return many times: McCarthy's amb colours a wheel and places queens.

(import (scheme base) (scheme read) (scheme write))

(include "common/report.scm")

(define backtrack #f)

(define (choose options)
  (let ((previous backtrack))
    (call/cc
     (lambda (return)
       (for-each (lambda (option)
                   (call/cc (lambda (next)
                              (set! backtrack next)
                              (return option))))
                 options)
       (set! backtrack previous)
       (backtrack #f)))))

(define (require condition)
  (unless condition
    (backtrack #f)))

(define (count-solutions search)
  (let ((count 0))
    (call/cc (lambda (exhausted)
               (set! backtrack exhausted)
               (search)
               (set! count (+ count 1))
               (require #f)))
    count))

(define (range low high)
  (if (= low high) '() (cons low (range (+ low 1) high))))

(define (safe? column placed distance)
  (or (null? placed)
      (and (not (= column (car placed)))
           (not (= (abs (- column (car placed))) distance))
           (safe? column (cdr placed) (+ distance 1)))))

(define (place-queens rows columns)
  (if (= rows 0)
      '()
      (let* ((placed (place-queens (- rows 1) columns))
             (column (choose columns)))
        (require (safe? column placed 1))
        (cons column placed))))

(define (colour-wheel spokes)
  (define (colour-unlike . neighbours)
    (let ((colour (choose '(red green blue yellow))))
      (require (not (memq colour neighbours)))
      colour))
  (let* ((hub (colour-unlike))
         (first (colour-unlike hub)))
    (do ((spoke 2 (+ spoke 1))
         (previous first (colour-unlike hub previous)))
        ((= spoke spokes) (colour-unlike hub previous first)))))

(let* ((size (read))
       (spokes (read)))
  (report "queens" (count-solutions (lambda () (place-queens size (range 0 size)))))
  (report "colourings" (count-solutions (lambda () (colour-wheel spokes)))))
