;;; Closures: regular expressions compile to backtracking matchers in continuation-passing style.

(import (scheme base) (scheme read) (scheme write))

(include "common/random.scm")
(include "common/report.scm")
(include "common/words.scm")

;; A matcher takes the text, a position, and a procedure that tries the rest from a new position.
(define (one-character accept?)
  (lambda (text i next)
    (and (< i (string-length text))
         (accept? (string-ref text i))
         (next (+ i 1)))))

(define (sequence first second)
  (lambda (text i next)
    (first text i (lambda (j) (second text j next)))))

(define (either first second)
  (lambda (text i next)
    (or (first text i next) (second text i next))))

(define (repeated matcher)
  (lambda (text i next)
    (let again ((i i))
      (or (matcher text i (lambda (j) (and (> j i) (again j))))
          (next i)))))

(define (combine join patterns)
  (if (null? (cdr patterns))
      (compile-pattern (car patterns))
      (join (compile-pattern (car patterns)) (combine join (cdr patterns)))))

(define (compile-pattern pattern)
  (cond ((char? pattern) (one-character (lambda (c) (char=? c pattern))))
        ((string? pattern) (combine sequence (string->list pattern)))
        ((eq? pattern 'letter) (one-character (lambda (c) (char<=? #\a c #\z))))
        (else
         (case (car pattern)
           ((set) (let ((members (string->list (cadr pattern))))
                    (one-character (lambda (c) (memv c members)))))
           ((seq) (combine sequence (cdr pattern)))
           ((or) (combine either (cdr pattern)))
           ((*) (repeated (combine sequence (cdr pattern))))
           ((+) (compile-pattern `(seq ,@(cdr pattern) (* ,@(cdr pattern)))))
           (else (error "unknown pattern" pattern))))))

(define (count-matches matcher text)
  (let scan ((i 0) (count 0))
    (cond ((= i (string-length text)) count)
          ((matcher text i values) => (lambda (end) (scan end (+ count 1))))
          (else (scan (+ i 1) count)))))

(define patterns
  '((seq (+ letter) "tion" #\space)
    (seq (or "pre" "in" "del") (* letter) (or "ver" "ber"))
    (seq (set "aeiou") (set "aeiou") (+ (set "lmnr")))
    (seq "qui" (* letter) #\space (* (+ letter) #\space "ka") (+ letter) #\space "sto")
    (+ (or "co" "lo" "jo") (or "mi" "gi"))))

(define (random-text words)
  (let ((port (open-output-string)))
    (do ((i 0 (+ i 1)))
        ((= i words) (get-output-string port))
      (write-string (random-word) port)
      (write-char #\space port))))

(let* ((text (random-text 10000))
       (rounds (read)))
  (for-each (lambda (pattern)
              (do ((i 0 (+ i 1))
                   (total 0 (+ total (count-matches (compile-pattern pattern) text))))
                  ((= i rounds) (report "matches" total))))
            patterns))
