(display "one")
(display (list 1 2)
