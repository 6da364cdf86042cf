;;; The operations on characters, strings and symbols that need none of Unicode's tables.
(define-library (hoist private string)
  (export char<=? char<? char=? char>=? char>?
          list->string make-string string string->list string->symbol string->utf8 string->vector
          string-append string-copy string-copy! string-fill! string-for-each string-map
          string<=? string<? string=? string>=? string>? substring symbol->string utf8->string
          vector->string)
  (import (hoist builtin) (hoist private check) (hoist private equal) (hoist private list)
          (hoist private vector))
  (include "string/compare.scm" "string/string.scm"))
