(include "include/first.scm")
(include "include/missing.scm")
