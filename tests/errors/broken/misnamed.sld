(define-library (misnamed))
