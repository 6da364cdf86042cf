;;; Searching lists and association lists.

(define-syntax find-member
  (syntax-rules ()
    ((_ walk same? key list message)
     (walk (pair list message) (next)
           #f
           (let ((item (car pair)))
             (if (same? key item) pair (next)))))))

(define-syntax find-association
  (syntax-rules ()
    ((_ walk same? key alist message)
     (walk (pair alist message) (next)
           #f
           (let ((entry (car pair)))
             (check (pair? entry) message pair)
             (let ((item (car entry)))
               (if (same? key item) entry (next))))))))

;; Searches with the cheapest test that agrees with `eqv?` on this key, so that the usual loop has
;; no call in it.
(define-syntax find-eqv
  (syntax-rules ()
    ((_ find key list message)
     (if (only-eq? key)
         (find walk-list eq? key list message)
         (find walk-list eqv? key list message)))))

;; The same for `equal?`.
(define-syntax find-equal
  (syntax-rules ()
    ((_ find key list message)
     (cond ((only-eq? key) (find walk-list eq? key list message))
           ((string? key) (find walk-list equal-to-string? key list message))
           ((pair? key) (find walk-list equal-to-pair? key list message))
           (else (find walk-list equal? key list message))))))

(define (memq key list)
  (find-member walk-list eq? key list "memq: expected a proper list"))

(define (memv key list)
  (find-eqv find-member key list "memv: expected a proper list"))

(define member
  (case-lambda
    ((key list) (find-equal find-member key list "member: expected a proper list"))
    ((key list same?)
     (check (procedure? same?) "member: expected a procedure" same?)
     (find-member visit-list same? key list "member: expected a proper list"))))

(define (assq key alist)
  (find-association walk-list eq? key alist "assq: expected a list of pairs"))

(define (assv key alist)
  (find-eqv find-association key alist "assv: expected a list of pairs"))

(define assoc
  (case-lambda
    ((key alist) (find-equal find-association key alist "assoc: expected a list of pairs"))
    ((key alist same?)
     (check (procedure? same?) "assoc: expected a procedure" same?)
     (find-association visit-list same? key alist "assoc: expected a list of pairs"))))
