; café is passed over here
(display "café")
