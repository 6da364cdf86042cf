(define included 'here)
