;; flags: --emit closure
;;; A long `case` is one switch.
(define (classify token)
  (case token
    ((#\a #\e #\i #\o #\u) 'vowel)
    ((plus minus) 'sign)
    (else 'other)))
(raise classify)
