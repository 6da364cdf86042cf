;;; The properties and the case of characters.  ASCII is handled here, the rest by the runtime.

(define-syntax define-char-procedure
  (syntax-rules ()
    ((_ (name char code) message for-ascii otherwise)
     (define (name char)
       (check (char? char) message char)
       (let ((code (char->integer char)))
         (if (%fx< code 128) for-ascii otherwise))))))

(define (between? code first last)
  (%index? (%fx- code (char->integer first))
           (%fx+ (%fx- (char->integer last) (char->integer first)) 1)))

;; The bit in which an ASCII letter differs from its other case.
(define case-bit 32)

(define (other-case code)
  (%fixnum->char (%fxxor code case-bit)))

(define-char-procedure (char-alphabetic? char code) "char-alphabetic?: expected a character"
  (between? (%fxior code case-bit) #\a #\z)
  (%char-alphabetic? char))

(define-char-procedure (char-numeric? char code) "char-numeric?: expected a character"
  (between? code #\0 #\9)
  (%fixnum? (%digit-value char)))

(define-char-procedure (char-whitespace? char code) "char-whitespace?: expected a character"
  (or (eq? char #\space) (between? code #\tab #\return))
  (%char-whitespace? char))

(define-char-procedure (char-upper-case? char code) "char-upper-case?: expected a character"
  (between? code #\A #\Z)
  (%char-upper-case? char))

(define-char-procedure (char-lower-case? char code) "char-lower-case?: expected a character"
  (between? code #\a #\z)
  (%char-lower-case? char))

(define-char-procedure (digit-value char code) "digit-value: expected a character"
  (and (between? code #\0 #\9) (%fx- code (char->integer #\0)))
  (%digit-value char))

(define-char-procedure (char-upcase char code) "char-upcase: expected a character"
  (if (between? code #\a #\z) (other-case code) char)
  (%char-upcase char))

(define-char-procedure (char-downcase char code) "char-downcase: expected a character"
  (if (between? code #\A #\Z) (other-case code) char)
  (%char-downcase char))

(define-char-procedure (char-foldcase char code) "char-foldcase: expected a character"
  (if (between? code #\A #\Z) (other-case code) char)
  (%char-foldcase char))
