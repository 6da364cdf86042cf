;;; Cyclone's additions, which any program may import.
(import (scheme base) (scheme lazy) (hoist cyclone) (check))

(check (list (any odd? '(2 3)) (any odd? '()) (any values '(#f 5))) '(#t #f #t))
(check (list (every odd? '(1 2)) (every odd? '()) (every values '(4 5))) '(#f #t #t))
(check (foldl cons 'end '(1 2)) '(2 1 . end))
(check (foldr cons 'end '(1 2)) '(1 2 . end))
(check-error (foldr cons '() '(1 . 2)))
(check (receive (first . rest) (values 1 2 3) (list first rest)) '(1 (2 3)))
(check (with-handler list 1 2) 2)
(check (with-handler list (+ 1 (raise-continuable 'trouble))) '(trouble))

(define-record-type node (make-node value) node? (value node-value) (next node-next))
(define-record-type leaf (make-leaf) leaf?)

(define one (make-node 1))

(check (map record? (list one node (make-leaf) (vector 1) 'node)) '(#t #t #t #f #f))
(check (map (lambda (field) (type-slot-offset node field)) '(value next other)) '(0 1 #f))

;; Both ways to a record reach the same fields, even one that has no modifier.
(slot-set! node one 1 (list 'rest))
(check (node-next one) '(rest))
((make-setter 'label 'node 0) one "text")
(check (node-value one) "text")
(check ((make-getter 'label node 1) one) '(rest))

(define blank ((make-constructor 'label node) 'ignored))
(check (list (node? blank) (node-value blank) (node-next blank)) '(#t #f #f))

(for-each (lambda (type)
            (check (map (make-type-predicate 'label type) (list one blank (make-leaf) node))
                   '(#t #t #f #f))
            (check-error ((make-getter 'label type 0) (make-leaf)))
            (check-error ((make-getter 'label type 2) one))
            (check-error ((make-setter 'label type -1) one 0)))
          (list node 'node))

(check-error (slot-set! leaf (make-leaf) 0 'outside))
(check-error (make-constructor 'label 'node))
(check-error (type-slot-offset one 'value))

;; The records of the built-in libraries are out of reach.
(for-each (lambda (object)
            (check (record? object) #f)
            (check-error (slot-set! node object 0 'spoilt)))
          (list (delay 1) (guard (condition (else condition)) (error "message"))))

(check-report)
