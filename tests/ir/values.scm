;; flags: --emit closure --disable-pass peel
;;; Two values are returned without an object to hold them.
(define (unzip pairs)
  (if (null? pairs)
      (values '() '())
      (let-values (((keys data) (unzip (cdr pairs))))
        (values (cons (caar pairs) keys) (cons (cdar pairs) data)))))
(call-with-values (lambda () (unzip (read))) (lambda (keys data) (raise (cons keys data))))
