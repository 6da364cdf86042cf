;;; The declarations of a library that offers all of R7RS-small.

(import (scheme base) (scheme case-lambda) (scheme char) (scheme complex) (scheme cxr)
        (scheme eval) (scheme file) (scheme inexact) (scheme lazy) (scheme load)
        (scheme process-context) (scheme r5rs) (scheme read) (scheme repl) (scheme time)
        (scheme write))

(include-library-declarations "../../../scheme/base-exports.scm")
(export acos angle asin atan caaaar caaadr caaar caadar caaddr caadr cadaar cadadr cadar caddar
        cadddr caddr call-with-input-file call-with-output-file case-lambda cdaaar cdaadr cdaar
        cdadar cdaddr cdadr cddaar cddadr cddar cdddar cddddr cdddr char-alphabetic? char-ci<=?
        char-ci<? char-ci=? char-ci>=? char-ci>? char-downcase char-foldcase char-lower-case?
        char-numeric? char-upcase char-upper-case? char-whitespace? command-line cos current-jiffy
        current-second delay delay-force delete-file digit-value display emergency-exit
        environment eval exact->inexact exit exp file-exists? finite? force
        get-environment-variable get-environment-variables imag-part inexact->exact infinite?
        interaction-environment jiffies-per-second load log magnitude make-polar make-promise
        make-rectangular nan? null-environment open-binary-input-file open-binary-output-file
        open-input-file open-output-file promise? read real-part scheme-report-environment sin
        sqrt string-ci<=? string-ci<? string-ci=? string-ci>=? string-ci>? string-downcase
        string-foldcase string-upcase tan with-input-from-file with-output-to-file write
        write-shared write-simple)
