;; skip: stress
;; Data a million deep go out and come back.
(import (scheme base) (scheme read) (scheme write) (check))

(define depth 1000000)

(define (nest wrap core)
  (do ((i 0 (+ i 1)) (datum core (wrap datum))) ((= i depth) datum)))

(define (text printer datum)
  (let ((port (open-output-string)))
    (printer datum port)
    (get-output-string port)))

(define (survives? printer datum)
  (equal? (read (open-input-string (text printer datum))) datum))

(check (string-length (text display (nest list '()))) (* 2 (+ depth 1)))
(check (survives? write (nest (lambda (x) (cons x 1)) 'a)) #t)
(check (survives? write-simple (nest vector 'a)) #t)
(check (equal? (read (open-input-string (string-append (make-string depth #\') "a")))
               (nest (lambda (x) (list 'quote x)) 'a))
       #t)

(define core (list #f))
(define loop (nest list core))
(set-car! core loop)
(check (text write (read (open-input-string (text write-shared loop))))
       (string-append "#0=" (make-string (+ depth 1) #\() "#0#" (make-string (+ depth 1) #\))))

(check-report)
