(display '(#\spaec #\nul "C:\users" "\x110000;" #b102 1/0 #&box #!true #x1# {}))
