;;; The operations on characters and strings that consult Unicode's tables.
(define-library (hoist private unicode)
  (export char-alphabetic? char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>? char-downcase
          char-foldcase char-lower-case? char-numeric? char-upcase char-upper-case?
          char-whitespace? digit-value string-ci<=? string-ci<? string-ci=? string-ci>=?
          string-ci>? string-downcase string-foldcase string-titlecase string-upcase)
  (import (hoist builtin) (hoist private check) (hoist private equal))
  (include "string/char.scm" "string/caseless.scm"))
