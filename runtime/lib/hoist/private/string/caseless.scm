;;; Comparisons that ignore case, by folding it.

(define (folded-code char)
  (char->integer (char-foldcase char)))

(define-comparison (char-ci=? a b) char? "char-ci=?: expected a character"
  (%fx= (folded-code a) (folded-code b)))
(define-comparison (char-ci<? a b) char? "char-ci<?: expected a character"
  (%fx< (folded-code a) (folded-code b)))
(define-comparison (char-ci>? a b) char? "char-ci>?: expected a character"
  (%fx> (folded-code a) (folded-code b)))
(define-comparison (char-ci<=? a b) char? "char-ci<=?: expected a character"
  (%fx<= (folded-code a) (folded-code b)))
(define-comparison (char-ci>=? a b) char? "char-ci>=?: expected a character"
  (%fx>= (folded-code a) (folded-code b)))

(define-comparison (string-ci=? a b) string? "string-ci=?: expected a string"
  (%fx= (%string-compare-folded a b) 0))
(define-comparison (string-ci<? a b) string? "string-ci<?: expected a string"
  (%fx< (%string-compare-folded a b) 0))
(define-comparison (string-ci>? a b) string? "string-ci>?: expected a string"
  (%fx> (%string-compare-folded a b) 0))
(define-comparison (string-ci<=? a b) string? "string-ci<=?: expected a string"
  (%fx<= (%string-compare-folded a b) 0))
(define-comparison (string-ci>=? a b) string? "string-ci>=?: expected a string"
  (%fx>= (%string-compare-folded a b) 0))
