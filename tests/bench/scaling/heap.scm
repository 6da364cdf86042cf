;;; Grows a chain of records that all stay live, making garbage on the way, then counts them.

(import (scheme base) (scheme read) (scheme write))

(define-record-type link
  (make-link payload next)
  link?
  (payload link-payload set-link-payload!)
  (next link-next))

(define (grow size)
  (do ((i 0 (+ i 1))
       (chain (make-link '() #f) (make-link (make-list 8 i) chain)))
      ((= i size) (link-next chain))
    (set-link-payload! chain (list i))))

(define (count-payloads chain)
  (do ((chain chain (link-next chain))
       (count 0 (+ count (length (link-payload chain)))))
      ((not chain) count)))

(write (count-payloads (grow (read))))
(newline)
