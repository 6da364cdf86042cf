;;; The declarations of a library that offers all of R5RS, and so of the reports before it.

(import (scheme r5rs) (only (hoist private file) transcript-off transcript-on))

(include-library-declarations "../../../scheme/r5rs-exports.scm")
(export transcript-off transcript-on)
