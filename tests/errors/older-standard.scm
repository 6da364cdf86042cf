(display #\SPACE)
