(display '(#0=(a) #1#))
