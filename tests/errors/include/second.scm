(include "first.scm")
