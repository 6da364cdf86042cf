;;; SRFI 141: integer division. Each family corrects the floor division, which for fixnums is one
;;; instruction and a test.
(define-library (srfi 141)
  (include-library-declarations "141/exports.scm")
  (import (scheme base)
          (only (hoist builtin)
                %fixnum? %fitsquotient? %fx+ %fx- %fx* %fx< %fxxor %fxquotient)
          (hoist private srfi arguments))
  (begin
    ;; `up?` tells whether the quotient is one more than the floor's, `q`, whose remainder is `r`.
    ;; `lack` is what that is short of `d`.
    (define-syntax define-division
      (syntax-rules ()
        ((_ (both quotient-only remainder-only) names up?)
         (begin (define-divider both names up? values)
                (define-divider quotient-only names up? (lambda (q r) q))
                (define-divider remainder-only names up? (lambda (q r) r))))))

    ;; No step can overflow for fixnums, since `r` lies between 0 and `d`.
    (define-syntax define-divider
      (syntax-rules ()
        ((_ name (q r lack d) up? receive)
         (define (name n d)
           (if (and (%fixnum? n) (%fixnum? d) (%fitsquotient? n d))
               (let*-values (((q r) (fixnum-floor/ n d))
                             ((lack) (%fx- d r)))
                 (if up? (receive (%fx+ q 1) (%fx- r d)) (receive q r)))
               (divide 'name n d (lambda (q r lack d) up?) receive))))))

    (define-syntax fixnum-floor/
      (syntax-rules ()
        ((_ n d)
         (let* ((q (%fxquotient n d))
                (r (%fx- n (%fx* q d))))
           (if (and (%fx< (%fxxor r d) 0) (not (eq? r 0)))
               (values (%fx- q 1) (%fx+ r d))
               (values q r))))))

    (define (divide who n d up? receive)
      (expect who integer? "an integer" n)
      (expect who integer? "an integer" d)
      (when (zero? d) (fail who "division by zero" n))
      (let-values (((q r) (floor/ n d)))
        (if (up? q r (- d r) d) (receive (+ q 1) (- r d)) (receive q r))))

    (define-division (ceiling/ ceiling-quotient ceiling-remainder) (q r lack d)
      (not (= r 0)))

    (define-division (euclidean/ euclidean-quotient euclidean-remainder) (q r lack d)
      (< r 0))

    (define-division (round/ round-quotient round-remainder) (q r lack d)
      (if (= r lack) (odd? q) (eq? (> r lack) (> d 0))))

    (define-division (balanced/ balanced-quotient balanced-remainder) (q r lack d)
      (eq? (>= r lack) (> d 0)))))
