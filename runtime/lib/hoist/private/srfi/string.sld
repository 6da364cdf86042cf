;;; What SRFI 13 and SRFI 130 have in common. A cursor of SRFI 130 is an index.
(define-library (hoist private srfi string)
  (export string-null? string-every string-any string-tabulate string-unfold string-unfold-right
          reverse-list->string string-join string-take string-drop string-take-right
          string-drop-right string-pad string-pad-right string-trim string-trim-right
          string-trim-both string-prefix-length string-suffix-length string-prefix? string-suffix?
          string-contains string-reverse string-concatenate string-concatenate-reverse string-fold
          string-fold-right string-count string-replace string-filter
          define-pairwise define-search matcher first-match last-match prefix-length suffix-length
          affix? search restart-vector match-step sift replicate for-each-index)
  (import (scheme base)
          (only (scheme char) char-whitespace?)
          (hoist private srfi arguments)
          (only (hoist private srfi char-set) char-set? char-set-contains?))
  (include "string/build.scm" "string/scan.scm" "string/match.scm"))
