;; flags: --emit optimized --disable-pass inline
;;; The base case runs before each recursive call.
(define (copy-tree tree)
  (if (pair? tree)
      (cons (copy-tree (car tree)) (copy-tree (cdr tree)))
      tree))
(raise copy-tree)
