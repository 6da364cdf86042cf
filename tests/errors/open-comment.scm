(display 1)
#| never #| nested |# closed
