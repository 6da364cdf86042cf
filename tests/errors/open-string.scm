(display "one)
(display "two")
