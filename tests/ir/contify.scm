;; flags: --emit optimized
;;; Local procedures that only tail-call one another become blocks.
(define (even-length? items)
  (define (even items) (if (pair? items) (odd (cdr items)) #t))
  (define (odd items) (if (pair? items) (even (cdr items)) #f))
  (even items))
(raise even-length?)
