;; flags: --emit closure --disable-pass version
;;; The sum that is only multiplied is never made.
(define (turn z)
  (let ((z (or z 1.0+1.0i)))
    (* (+ z z) z)))
(raise turn)
