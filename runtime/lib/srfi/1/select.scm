;;; Parts of a list, by position.

(define (too-short who items)
  (fail who "the list is too short" items))

(define (skip who items size)
  (check-count who size)
  (let next ((rest items) (size size))
    (cond ((= size 0) rest)
          ((pair? rest) (next (cdr rest) (- size 1)))
          (else (too-short who items)))))

(define-syntax pair-after
  (syntax-rules ()
    ((_ who items rest ())
     (if (pair? rest) rest (too-short who items)))
    ((_ who items rest (step . steps))
     (let ((tail (cdr (pair-after who items rest ()))))
       (pair-after who items tail steps)))))

;; Defines each name to go one pair further than the last. The steps are counted in unary.
(define-syntax define-ordinals
  (syntax-rules ()
    ((_ steps) (begin))
    ((_ steps name later ...)
     (begin (define (name items) (car (pair-after 'name items items steps)))
            (define-ordinals (step . steps) later ...)))))

(define-ordinals () first second third fourth fifth sixth seventh eighth ninth tenth)

(define (car+cdr pair)
  (expect 'car+cdr pair? "a pair" pair)
  (values (car pair) (cdr pair)))

(define (prefix who items size)
  (check-count who size)
  (let build ((rest items) (size size))
    (cond ((= size 0) '())
          ((pair? rest) (cons (car rest) (build (cdr rest) (- size 1))))
          (else (too-short who items)))))

(define (take items size) (prefix 'take items size))
(define (drop items size) (skip 'drop items size))

(define (take! items size)
  (check-count 'take! size)
  (let ((last (and (> size 0) (skip 'take! items (- size 1)))))
    (cond ((and (pair? last) (not (%immutable? last)))
           (set-cdr! last '())
           items)
          (else (prefix 'take! items size)))))

(define (split-at items size)
  (let ((tail (skip 'split-at items size)))
    (values (take items size) tail)))

(define (split-at! items size)
  (let ((tail (skip 'split-at! items size)))
    (values (take! items size) tail)))

;; How many elements come before the last `size`.
(define (all-but who items size)
  (or (measure (skip who items size) (lambda (end remaining) remaining))
      (fail who "expected a finite list" items)))

(define (take-right items size) (drop items (all-but 'take-right items size)))
(define (drop-right items size) (take items (all-but 'drop-right items size)))
(define (drop-right! items size) (take! items (all-but 'drop-right! items size)))

(define (last items)
  (expect 'last pair? "a non-empty list" items)
  (car (last-pair items)))
