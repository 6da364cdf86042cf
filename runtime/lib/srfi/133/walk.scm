;;; Folding and searching one vector, or several in step.

(define (shortest who vectors)
  (apply min (map (lambda (v) (in-vector who v)) vectors)))

(define (elements-at vectors i)
  (map (lambda (v) (vector-ref v i)) vectors))

;; (define-walk (name proc parameter ... v) (size call) body) defines `name` for one vector or more.
;; In the body, `size` is the shortest length, and (call i argument ...) applies `proc` to the
;; arguments and to the elements at the index i.
(define-syntax define-walk
  (syntax-rules ()
    ((_ (name proc parameter ... v) (size call) body)
     (define name
       (case-lambda
         ((proc parameter ... v)
          (let ((size (in-vector 'name v)))
            (let-syntax ((call (syntax-rules ()
                                 ((_ i argument (... ...))
                                  (proc argument (... ...) (vector-ref v i))))))
              body)))
         ((proc parameter ... v . others)
          (let* ((vectors (cons v others))
                 (size (shortest 'name vectors)))
            (let-syntax ((call (syntax-rules ()
                                 ((_ i argument (... ...))
                                  (apply proc argument (... ...) (elements-at vectors i))))))
              body))))))))

(define-walk (vector-fold kons knil v) (size call)
  (do ((i 0 (+ i 1))
       (result knil (call i result)))
      ((= i size) result)))

(define-walk (vector-fold-right kons knil v) (size call)
  (do ((i (- size 1) (- i 1))
       (result knil (call i result)))
      ((< i 0) result)))

(define-walk (vector-map! proc v) (size call)
  (do ((i 0 (+ i 1)))
      ((= i size))
    (vector-set! v i (call i))))

(define-walk (vector-count keep? v) (size call)
  (do ((i 0 (+ i 1))
       (total 0 (if (call i) (+ total 1) total)))
      ((= i size) total)))

(define (first-index found? first past step)
  (let next ((i first))
    (cond ((= i past) #f)
          ((found? i) i)
          (else (next (+ i step))))))

(define-walk (vector-index found? v) (size call)
  (first-index (lambda (i) (call i)) 0 size 1))

(define-walk (vector-index-right found? v) (size call)
  (first-index (lambda (i) (call i)) (- size 1) -1 -1))

(define-walk (vector-skip skip? v) (size call)
  (first-index (lambda (i) (not (call i))) 0 size 1))

(define-walk (vector-skip-right skip? v) (size call)
  (first-index (lambda (i) (not (call i))) (- size 1) -1 -1))

(define-walk (vector-any test v) (size call)
  (let next ((i 0))
    (and (< i size)
         (or (call i) (next (+ i 1))))))

(define-walk (vector-every test v) (size call)
  (let next ((i 0) (result #t))
    (if (and result (< i size))
        (next (+ i 1) (call i))
        result)))

(define (vector-empty? v)
  (zero? (in-vector 'vector-empty? v)))

(define (vector= same? . vectors)
  (for-each (lambda (v) (in-vector 'vector= v)) vectors)
  (let next ((vectors vectors))
    (or (null? vectors)
        (null? (cdr vectors))
        (let ((a (car vectors)) (b (cadr vectors)))
          (and (= (vector-length a) (vector-length b))
               (not (first-index (lambda (i) (not (same? (vector-ref a i) (vector-ref b i))))
                                 0 (vector-length a) 1))
               (next (cdr vectors)))))))

(define (vector-binary-search v value compare)
  (let narrow ((low 0) (high (in-vector 'vector-binary-search v)))
    (and (< low high)
         (let* ((middle (quotient (+ low high) 2))
                (order (compare (vector-ref v middle) value)))
           (cond ((negative? order) (narrow (+ middle 1) high))
                 ((positive? order) (narrow low middle))
                 (else middle))))))
