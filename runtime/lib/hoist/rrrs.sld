;;; The procedures of the Revised Revised Report of 1985 that later reports dropped.
(define-library (hoist rrrs)
  (include-library-declarations "rrrs-exports.scm")
  (import (hoist private list) (hoist private number rrrs)
          (rename (hoist private string) (string=? string-equal?))))
