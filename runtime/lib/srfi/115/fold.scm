;;; The procedures that go through all the matches in a string.

;; Folds (kons i match result), where `i` is the end of the match before, and ends with
;; (finish i result). An empty match that touches the match before it is passed over.
(define (fold-matches re subject kons knil finish)
  (let next ((from (subject-start subject)) (last #f) (result knil))
    (let ((match (and (<= from (subject-end subject)) (search re subject from)))
          (i (or last (subject-start subject))))
      (cond ((not match) (finish i result))
            ((eqv? (match-end match) last) (next (+ from 1) last result))
            (else (next (match-end match) (match-end match) (kons i match result)))))))

(define-optional (regexp-fold re kons knil text)
  ((finish (lambda (i match text result) result)) (start 0) (end #f))
  (fold-matches (sre->regexp re) (subject-of 'regexp-fold text start end)
                (lambda (i match result) (kons i match text result))
                knil
                (lambda (i result) (finish i #f text result))))

;; Cuts the text at the matches that are not empty, and lists the pieces that are wanted, last
;; first.
(define (pieces who re text start end gaps? matches?)
  (let ((subject (subject-of who text start end)))
    (define (add wanted? from to pieces)
      (if wanted? (cons (substring text from to) pieces) pieces))
    (fold-matches (sre->regexp re) subject
                  (lambda (i match so-far)
                    (let ((from (match-start match)) (to (match-end match)))
                      (if (= from to)
                          so-far
                          (cons to (add matches? from to
                                        (add gaps? (car so-far) from (cdr so-far)))))))
                  (list start)
                  (lambda (i so-far) (add gaps? (car so-far) (subject-end subject) (cdr so-far))))))

(define-optional (regexp-extract re text) ((start 0) (end #f))
  (reverse (pieces 'regexp-extract re text start end #f #t)))

(define-optional (regexp-split re text) ((start 0) (end #f))
  (reverse (pieces 'regexp-split re text start end #t #f)))

(define-optional (regexp-partition re text) ((start 0) (end #f))
  (let ((all (pieces 'regexp-partition re text start end #t #t)))
    (reverse (if (and (pair? (cdr all)) (string=? (car all) "")) (cdr all) all))))

(define (write-substitute who substitute match port)
  (let* ((subject (match-subject match))
         (text (subject-text subject)))
    (define (write-part part)
      (cond ((string? part) (write-string part port))
            ((eq? part 'pre) (write-string text port (subject-start subject) (match-start match)))
            ((eq? part 'post) (write-string text port (match-end match) (subject-end subject)))
            ((procedure? part)
             (let ((result (part match)))
               (expect who string? "a string from the procedure" result)
               (write-string result port)))
            (else (write-string (or (submatch who match part) "") port))))
    (if (list? substitute) (for-each write-part substitute) (write-part substitute))))

;; Replaces the match that has this index, or all of them if it is #f.
(define (replace who re text substitute start end index)
  (let ((subject (subject-of who text start end))
        (port (open-output-string)))
    (call/cc
     (lambda (return)
       (define (finish i count)
         (write-string text port i (subject-end subject))
         (return (get-output-string port)))
       (fold-matches (sre->regexp re) subject
                     (lambda (i match count)
                       (cond ((and index (< count index))
                              (write-string text port i (match-end match)))
                             (else (write-string text port i (match-start match))
                                   (write-substitute who substitute match port)
                                   (when index (finish (match-end match) count))))
                       (+ count 1))
                     0
                     finish)))))

(define-optional (regexp-replace re text substitute) ((start 0) (end #f) (count 0))
  (check-count 'regexp-replace count)
  (replace 'regexp-replace re text substitute start end count))

(define-optional (regexp-replace-all re text substitute) ((start 0) (end #f))
  (replace 'regexp-replace-all re text substitute start end #f))
