;;; Recurses deeply, allocating on the way down so that the collector meets the deep stack.

(import (scheme base) (scheme read) (scheme write))

(define (descend depth)
  (if (= depth 0)
      0
      (let* ((items (make-list 4 depth))
             (below (descend (- depth 1))))
        (max below (car items)))))

(write (descend (read)))
(newline)
