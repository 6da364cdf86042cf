;;; Applying a procedure to the elements of lists, from first to last.
;;;
;;; `map` builds its result as its recursion returns, after the last call of the procedure.  So a
;;; continuation that is re-entered builds a new list, and leaves the earlier one alone.

;; Like `visit-list`, for two lists in step.  One of them may be circular.
(define-syntax visit-both
  (syntax-rules ()
    ((_ (left left-list right right-list message) next at-end body)
     (let loop ((left left-list) (right right-list) (step first-visit))
       (cond ((and (pair? left) (pair? right))
              (when (and (%circular? left step) (%circular? right step))
                (%fail message left))
              (let ((next (lambda () (loop (cdr left) (cdr right) (%fx+ step 1)))))
                body))
             ((not (list-start? left)) (%fail message left))
             ((not (list-start? right)) (%fail message right))
             (else at-end))))))

(define (list-start? object)
  (or (null? object) (pair? object)))

;; Raises an error unless a walk along all the lists in step comes to a proper end.
(define (check-lists lists message)
  (unless (all-short-lists? lists) (check-in-step lists message)))

;; The usual case, which takes no allocation to see. The bound keeps the time from depending on the
;; longest list, when it is the shortest that ends the walk.
(define (all-short-lists? lists)
  (or (null? lists)
      (let loop ((rest (car lists)) (allowed 256))
        (if (and (pair? rest) (%fx> allowed 0))
            (loop (cdr rest) (%fx- allowed 1))
            (and (null? rest) (all-short-lists? (cdr lists)))))))

(define (check-in-step lists message)
  (let loop ((rests lists) (landmarks lists) (step first-step))
    (if (all-pairs? rests)
        (let ((following (cdrs rests)))
          (check (not (all-eq? following landmarks)) message (car lists))
          (loop following (if (moves-landmark? step) rests landmarks) (%fx+ step 1)))
        (do ((rests rests (cdr rests))
             (lists lists (cdr lists)))
            ((null? rests))
          (check (list-start? (car rests)) message (car lists))))))

(define (all-pairs? objects)
  (or (null? objects)
      (and (pair? (car objects)) (all-pairs? (cdr objects)))))

(define (all-eq? these those)
  (or (null? these)
      (and (eq? (car these) (car those)) (all-eq? (cdr these) (cdr those)))))

(define (cars pairs)
  (if (null? pairs) '() (cons (caar pairs) (cars (cdr pairs)))))

(define (cdrs pairs)
  (if (null? pairs) '() (cons (cdar pairs) (cdrs (cdr pairs)))))

(define map
  (case-lambda
    ((procedure list)
     (check (procedure? procedure) "map: expected a procedure" procedure)
     (visit-list (pair list "map: expected a proper list") (next)
                 '()
                 (let ((value (procedure (car pair))))
                   (cons value (next)))))
    ((procedure left-list right-list)
     (check (procedure? procedure) "map: expected a procedure" procedure)
     (visit-both (left left-list right right-list "map: expected a proper list") next
                 '()
                 (let ((value (procedure (car left) (car right))))
                   (cons value (next)))))
    ((procedure list . lists) (map-many procedure (cons list lists)))))

(define (map-many procedure lists)
  (check (procedure? procedure) "map: expected a procedure" procedure)
  (check-lists lists "map: expected a proper list")
  (let loop ((lists lists))
    (if (all-pairs? lists)
        (let ((value (apply procedure (cars lists))))
          (cons value (loop (cdrs lists))))
        '())))

(define for-each
  (case-lambda
    ((procedure list)
     (check (procedure? procedure) "for-each: expected a procedure" procedure)
     (visit-list (pair list "for-each: expected a proper list") (next)
                 (%unspecified)
                 (begin (procedure (car pair))
                        (next))))
    ((procedure left-list right-list)
     (check (procedure? procedure) "for-each: expected a procedure" procedure)
     (visit-both (left left-list right right-list "for-each: expected a proper list") next
                 (%unspecified)
                 (begin (procedure (car left) (car right))
                        (next))))
    ((procedure list . lists) (for-each-many procedure (cons list lists)))))

(define (for-each-many procedure lists)
  (check (procedure? procedure) "for-each: expected a procedure" procedure)
  (check-lists lists "for-each: expected a proper list")
  (do ((lists lists (cdrs lists)))
      ((not (all-pairs? lists)))
    (apply procedure (cars lists))))
