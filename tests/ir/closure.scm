;; flags: --emit closure --disable-pass inline --disable-pass peel
;;; The known procedure takes its free variable as a parameter. The other gets a closure.
(define (tagger tag)
  (define (label tree)
    (if (pair? tree) (cons (label (car tree)) tree) tag))
  (lambda (tree) (cons tag (label tree))))
(raise tagger)
