(import (scheme base) (scheme write))
(define-syntax show
  (syntax-rules ()
    ((_ value) (display (list label value)))))
(let ((label "total"))
  (show 1))
