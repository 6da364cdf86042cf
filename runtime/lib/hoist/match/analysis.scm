;;; Questions about patterns. A macro that takes (then ...) expands to (then ... answer).

;; Whether an atom is an identifier that is not among `bound`: only that matches anything.
(define-syntax if-new
  (syntax-rules ()
    ((_ atom bound yes no)
     (let-syntax ((choose (syntax-rules bound
                            ((choose atom first second) first)
                            ((choose other first second) second))))
       (choose (anything) yes no)))))

;; Whether an atom that is not new is the variable of an earlier repetition.
(define-syntax if-run
  (syntax-rules (runs:)
    ((_ atom () yes no) no)
    ((_ atom (runs: . runs) yes no) (if-new atom runs no yes))
    ((_ atom (name . bound) yes no) (if-run atom bound yes no))))

(define-syntax if-repeater
  (syntax-rules ::: (... ___ ..1 **1 ..= =.. ..* *..)
    ((_ ... yes no) yes)
    ((_ ___ yes no) yes)
    ((_ ..1 yes no) yes)
    ((_ **1 yes no) yes)
    ((_ ..= yes no) yes)
    ((_ =.. yes no) yes)
    ((_ ..* yes no) yes)
    ((_ *.. yes no) yes)
    ((_ other yes no) no)))

;; How many pairs the patterns after a repetition need.
(define-syntax pairs-in
  (syntax-rules (and ?)
    ((_ (and . ps)) 0)
    ((_ (? . ps)) 0)
    ((_ (p . q))
     (if-repeater p (syntax-error "match: a list pattern may have only one ellipsis")
                  (+ 1 (pairs-in q))))
    ((_ other) 0)))

;; Adds to `found` each variable of the pattern that is not `bound`, with a fresh name beside it.
(define-syntax variables-of
  (syntax-rules (_ *** ..= =.. ..* *.. quote quasiquote and or not ? = $ struct |@| object get!
                   set!)
    ((variables-of _ bound found (then ...)) (then ... found))
    ((variables-of (quote datum) . rest) (variables-of _ . rest))
    ((variables-of (quasiquote template) . rest) (unquoted template () (variables-converted rest)))
    ((variables-of (not . ps) . rest) (variables-of _ . rest))
    ((variables-of (and . ps) . rest) (variables-of-each ps . rest))
    ((variables-of (or . ps) . rest) (variables-of-each ps . rest))
    ((variables-of (? test . ps) . rest) (variables-of-each ps . rest))
    ((variables-of (= procedure p) . rest) (variables-of p . rest))
    ((variables-of ($ type . ps) . rest) (variables-of-each ps . rest))
    ((variables-of (struct type . ps) . rest) (variables-of-each ps . rest))
    ((variables-of (|@| type (field p) ...) . rest) (variables-of-each (p ...) . rest))
    ((variables-of (object type (field p) ...) . rest) (variables-of-each (p ...) . rest))
    ((variables-of (get! name) . rest) (variables-of name . rest))
    ((variables-of (set! name) . rest) (variables-of name . rest))
    ((variables-of (p *** q) . rest) (variables-of-each (p q) . rest))
    ((variables-of (p ..= n . q) . rest) (variables-of-each (p q) . rest))
    ((variables-of (p =.. n . q) . rest) (variables-of-each (p q) . rest))
    ((variables-of (p ..* least most . q) . rest) (variables-of-each (p q) . rest))
    ((variables-of (p *.. least most . q) . rest) (variables-of-each (p q) . rest))
    ((variables-of (p . q) . rest) (variables-of-each (p q) . rest))
    ((variables-of #(p ...) . rest) (variables-of (_ p ...) . rest))
    ((variables-of atom bound ((variable spare) ...) (then ...))
     (if-repeater atom
                  (then ... ((variable spare) ...))
                  (if-new atom (variable ... . bound)
                          (then ... ((variable spare) ... (atom fresh)))
                          (then ... ((variable spare) ...)))))))

(define-syntax variables-of-each
  (syntax-rules ()
    ((_ () bound found (then ...)) (then ... found))
    ((_ (p . ps) bound found then) (variables-of p bound found (variables-after ps bound then)))))

(define-syntax variables-after
  (syntax-rules ()
    ((_ ps bound then found) (variables-of-each ps bound found then))))

(define-syntax variables-converted
  (syntax-rules ()
    ((_ rest pattern) (variables-of pattern . rest))))

;; The pattern that a quasiquoted one stands for. `depth` has an element for each inner quasiquote.
;; What was unquoted is wrapped in `and`, lest a variable be taken for the keyword of a pattern.
(define-syntax unquoted
  (syntax-rules ::: (... quasiquote unquote unquote-splicing)
    ((_ (unquote p) () (then :::)) (then ::: (and p)))
    ((_ ((unquote-splicing p)) () (then :::)) (then ::: (and p)))
    ((_ ((unquote-splicing p) . q) () then) (unquoted ((unquote p) ... . q) () then))
    ((_ (unquote p) (level . depth) then) (unquoted (p) depth (prepend 'unquote then)))
    ((_ (unquote-splicing p) (level . depth) then)
     (unquoted (p) depth (prepend 'unquote-splicing then)))
    ((_ (quasiquote p) depth then) (unquoted (p) (level . depth) (prepend 'quasiquote then)))
    ((_ (p . q) depth then) (unquoted p depth (unquoted-tail q depth then)))
    ((_ #(p :::) depth then) (unquoted (p :::) depth (as-vector then)))
    ((_ () depth (then :::)) (then ::: ()))
    ((_ atom depth (then :::)) (if-repeater atom (then ::: atom) (then ::: (and 'atom))))))

(define-syntax unquoted-tail
  (syntax-rules (..= =.. ..* *..)
    ((_ (n . q) depth then ..=) (unquoted q depth (prepend n (prepend ..= then))))
    ((_ (n . q) depth then =..) (unquoted q depth (prepend n (prepend ..= then))))
    ((_ (m n . q) depth then ..*) (unquoted q depth (prepend n (prepend m (prepend ..* then)))))
    ((_ (m n . q) depth then *..) (unquoted q depth (prepend n (prepend m (prepend ..* then)))))
    ((_ q depth then head) (unquoted q depth (prepend head then)))))

(define-syntax prepend
  (syntax-rules ()
    ((_ head (then ...) tail) (then ... (head . tail)))))

(define-syntax as-vector
  (syntax-rules ::: (and)
    ((_ (then :::) (p ::: and last)) (then ::: #(p ::: (and last) ...)))
    ((_ (then :::) (p :::)) (then ::: #(p :::)))))
