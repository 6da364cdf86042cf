;;; The names of R5RS, less the transcript procedures.
(define-library (scheme r5rs)
  (include-library-declarations "r5rs-exports.scm")
  (import (scheme base) (scheme char) (scheme complex) (scheme cxr) (scheme eval) (scheme file)
          (scheme inexact) (scheme lazy) (scheme load) (scheme read) (scheme repl) (scheme write)
          (only (hoist private eval) null-environment scheme-report-environment)
          (only (hoist private number) exact->inexact inexact->exact)))
