;;; Made-up words, from the generator of random.scm.

(define syllables
  '#("an" "ber" "co" "del" "e" "fra" "gi" "hum" "in" "jo" "ka" "lo" "mi" "ne" "or" "pre" "qui" "ra"
     "sto" "tion" "u" "ver" "wa" "xy"))

(define (random-word)
  (apply string-append
         (vector->list (tabulate (+ 1 (random-below 4))
                                 (lambda (i) (random-element syllables))))))
