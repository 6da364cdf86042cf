;;; The names of SRFI 111 and (scheme box).
(export box box? unbox set-box!)
