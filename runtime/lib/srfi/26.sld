;;; SRFI 26: specialising some parameters of a procedure.
(define-library (srfi 26)
  (export cut cute)
  (import (hoist builtin))
  (begin
    ;; Moves the parts into the call one at a time. A slot adds a parameter, and under `cute` any
    ;; other part is bound outside the lambda.
    (define-syntax specialise
      (syntax-rules (<> <...> cut cute)
        ((_ form bindings parameters call)
         (let bindings (lambda parameters call)))
        ((_ form bindings (parameter ...) (part ...) <...>)
         (let bindings (lambda (parameter ... . rest) (apply part ... rest))))
        ((_ form bindings parameters call <...> extra ...)
         (syntax-error "<...> must come last"))
        ((_ form bindings (parameter ...) (part ...) <> later ...)
         (specialise form bindings (parameter ... slot) (part ... slot) later ...))
        ((_ cut bindings parameters (part ...) expression later ...)
         (specialise cut bindings parameters (part ... expression) later ...))
        ((_ cute (binding ...) parameters (part ...) expression later ...)
         (specialise cute (binding ... (value expression)) parameters (part ... value) later ...))))

    (define-syntax cut
      (syntax-rules ()
        ((_ operator operand ...) (specialise cut () () () operator operand ...))))

    (define-syntax cute
      (syntax-rules ()
        ((_ operator operand ...) (specialise cute () () () operator operand ...))))))
