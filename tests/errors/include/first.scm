(include "second.scm")
