;;; In a file without `import`, `eval` and the program have one top level.
(define (run datum) (eval datum (interaction-environment)))
(define (show . items) (write items) (newline))

(define counter 1)
(define-syntax twice (syntax-rules () ((_ form) (begin form form))))
(define (bump!) (set! counter (+ counter 1)))
(run '(twice (bump!)))
(show counter (run 'counter))

(run '(define (bump!) (set! counter 'replaced)))
(bump!)
(show counter)

(show (guard (e (#t 'unbound)) from-eval))
(run '(define from-eval 'defined))
(show from-eval)

(define (measure items) (list (car items) (length items)))
(show (measure '(a b)))
(run '(begin (define (length items) 'long) (set! car cdr)))
(show (measure '(a b)) (map - '(1 2)))

(run '(define (call-later) (later)))
(show (guard (e (#t 'too-early)) (call-later)))
(define (later) 'in-time)
(show (call-later))
