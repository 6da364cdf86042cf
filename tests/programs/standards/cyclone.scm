;; flags: --std cyclone
;;; Under this standard, (scheme base) has Cyclone's additions, and is otherwise that of R7RS.
(import (scheme base) (check))

(define-record-type cell (make-cell item) cell? (item cell-item))

(check (list (any odd? '(2 3)) (every odd? '(2 3)) (foldl - 0 '(1 2)) (foldr - 0 '(1 2)))
       '(#t #f 1 -1))
(check (receive all (with-handler values (raise 'trouble)) all) '(trouble))
(check (let ((new ((make-constructor 'label cell))))
         (slot-set! cell new (type-slot-offset cell 'item) 1)
         ((make-setter 'label cell 0) new (+ ((make-getter 'label cell 0) new) 1))
         (list (record? new) ((make-type-predicate 'label cell) new) (cell-item new)))
       '(#t #t 2))
(check (list (eq? 'a 'A) (real? 1+0.0i)) '(#f #f))

(check-report)
