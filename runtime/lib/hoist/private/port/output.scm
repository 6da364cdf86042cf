;;; Writing characters and bytes.

(define-syntax put-byte
  (syntax-rules ()
    ((_ byte port limit slow)
     (with-buffer (buffer index) port limit
                  (begin (buffer-set! buffer index byte)
                         (buffer-advance! buffer index 1))
                  slow))))

(define-with-port (write-char char (port current-output))
  (define (slow) (write-other-char char port))
  (if (and (char? char) (%fx< (char->integer char) 128))
      (put-byte (char->integer char) port write-char-limit slow)
      (slow)))

(define-with-port (newline (port current-output))
  (define (slow) (attended write port (%newline port)))
  (put-byte (char->integer #\newline) port write-char-limit slow))

(define-with-port (write-u8 byte (port current-output))
  (define (slow) (attended write port (%write-u8 byte port)))
  (if (%index? byte 256)
      (put-byte byte port write-u8-limit slow)
      (slow)))

;; Up to this length, a loop here copies a string sooner than the runtime would.
(define short-string 16)

;; Writes the object if it is a short ASCII string that fits the port's buffer, and says whether it
;; did. The index moves last, so a string that proves unfit leaves no trace.
(define (put-short-string object port)
  (and (string? object)
       (%fx<= (%length object) short-string)
       (%port? port)
       (let* ((buffer (port-buffer port))
              (start (buffer-index buffer))
              (count (%length object)))
         (and (%fx< (%fx+ start count) (write-char-limit port))
              (let loop ((index 0))
                (if (eq? index count)
                    (begin (buffer-advance! buffer start count) #t)
                    (let ((code (char->integer (%char-ref object index))))
                      (and (%fx< code 128)
                           (begin (buffer-set! buffer (%fx+ start index) code)
                                  (loop (%fx+ index 1)))))))))))

(define-with-range write-part write %write-string current-output string-end)

(define write-string
  (case-lambda
    ((string) (write-string string (current-output)))
    ((string port) (unless (put-short-string string port) (write-part string port)))
    ((string port start) (write-part string port start))
    ((string port start end) (write-part string port start end))))

(define-with-range write-bytevector write %write-bytevector current-output bytevector-end)

(define-with-port (flush-output-port (port current-output))
  (attended flush port (%flush-output-port port)))
