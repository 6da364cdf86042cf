;;; From a tree to its value.
(define-library (calculator evaluate)
  (export evaluate)
  (import (scheme base))
  (begin
    (define (operation operator)
      (case operator
        ((#\+) +)
        ((#\-) -)
        ((#\*) *)
        ((#\/) /)
        ((#\^) expt)))

    (define (evaluate tree)
      (if (number? tree)
          tree
          (apply (operation (car tree)) (map evaluate (cdr tree)))))))
