;;; Characters are ordered by their scalar values, and strings as in a dictionary.

(define-comparison (char=? a b) char? "char=?: expected a character"
  (eq? a b))
(define-comparison (char<? a b) char? "char<?: expected a character"
  (%fx< (char->integer a) (char->integer b)))
(define-comparison (char>? a b) char? "char>?: expected a character"
  (%fx> (char->integer a) (char->integer b)))
(define-comparison (char<=? a b) char? "char<=?: expected a character"
  (%fx<= (char->integer a) (char->integer b)))
(define-comparison (char>=? a b) char? "char>=?: expected a character"
  (%fx>= (char->integer a) (char->integer b)))

(define-comparison (string=? a b) string? "string=?: expected a string"
  (and (%fx= (%length a) (%length b)) (%equal? a b)))
(define-comparison (string<? a b) string? "string<?: expected a string"
  (%fx< (%string-compare a b) 0))
(define-comparison (string>? a b) string? "string>?: expected a string"
  (%fx> (%string-compare a b) 0))
(define-comparison (string<=? a b) string? "string<=?: expected a string"
  (%fx<= (%string-compare a b) 0))
(define-comparison (string>=? a b) string? "string>=?: expected a string"
  (%fx>= (%string-compare a b) 0))
