;;; Records: a persistent AVL tree under a stream of insertions, look-ups and deletions.

(import (scheme base) (scheme read) (scheme write))

(include "common/random.scm")
(include "common/report.scm")

(define-record-type node
  (make-node key value height left right)
  node?
  (key node-key)
  (value node-value)
  (height node-height)
  (left node-left)
  (right node-right))

(define (height tree)
  (if tree (node-height tree) 0))

;; A node with the key and value of entry, over new children.
(define (join entry left right)
  (make-node (node-key entry) (node-value entry) (+ 1 (max (height left) (height right)))
             left right))

(define (lean tree)
  (- (height (node-right tree)) (height (node-left tree))))

(define (rotate-left tree)
  (let ((pivot (node-right tree)))
    (join pivot (join tree (node-left tree) (node-left pivot)) (node-right pivot))))

(define (rotate-right tree)
  (let ((pivot (node-left tree)))
    (join pivot (node-left pivot) (join tree (node-right pivot) (node-right tree)))))

(define (balance entry left right)
  (case (- (height right) (height left))
    ((2) (rotate-left (join entry left (if (negative? (lean right)) (rotate-right right) right))))
    ((-2) (rotate-right (join entry (if (positive? (lean left)) (rotate-left left) left) right)))
    (else (join entry left right))))

(define (lookup tree key default)
  (cond ((not tree) default)
        ((< key (node-key tree)) (lookup (node-left tree) key default))
        ((> key (node-key tree)) (lookup (node-right tree) key default))
        (else (node-value tree))))

(define (insert tree key value)
  (cond ((not tree) (make-node key value 1 #f #f))
        ((< key (node-key tree))
         (balance tree (insert (node-left tree) key value) (node-right tree)))
        ((> key (node-key tree))
         (balance tree (node-left tree) (insert (node-right tree) key value)))
        (else (make-node key value (height tree) (node-left tree) (node-right tree)))))

(define (leftmost tree)
  (if (node-left tree) (leftmost (node-left tree)) tree))

(define (delete tree key)
  (and tree
       (let ((left (node-left tree))
             (right (node-right tree)))
         (cond ((< key (node-key tree)) (balance tree (delete left key) right))
               ((> key (node-key tree)) (balance tree left (delete right key)))
               ((not right) left)
               (else (let ((next (leftmost right)))
                       (balance next left (delete right (node-key next)))))))))

(define (fold-tree combine seed tree)
  (if tree
      (fold-tree combine
                 (combine (fold-tree combine seed (node-left tree)) (node-value tree))
                 (node-right tree))
      seed))

(define (random-change tree)
  (let ((key (random-below 20000)))
    (if (zero? (random-below 4))
        (delete tree key)
        (insert tree key (+ 1 (lookup tree key 0))))))

(do ((changes (read) (- changes 1))
     (tree #f (random-change tree)))
    ((= changes 0)
     (report "height" (height tree))
     (report "checksum" (fold-tree mix 0 tree))))
