;;; Order statistics in expected linear time, by Hoare's selection.

(define (swap! v i j)
  (let ((item (vector-ref v i)))
    (vector-set! v i (vector-ref v j))
    (vector-set! v j item)))

;; Splits a range around its first element, and gives the bounds of the elements equal to that.
(define (partition! less? v start end)
  (let ((pivot (vector-ref v start)))
    (let next ((low start) (i (+ start 1)) (high end))
      (cond ((= i high) (values low high))
            ((less? (vector-ref v i) pivot)
             (swap! v low i)
             (next (+ low 1) (+ i 1) high))
            ((less? pivot (vector-ref v i))
             (swap! v i (- high 1))
             (next low i (- high 1)))
            (else (next low (+ i 1) high))))))

;; Puts at `target` the element that a sort would, with none greater before it and none less after.
(define (settle! less? v target start end)
  (let narrow ((start start) (end end) (random 12345678))
    (swap! v start (+ start (remainder random (- end start))))
    (let-values (((low high) (partition! less? v start end)))
      (let ((random (remainder (* random 48271) 2147483647)))
        (cond ((< target low) (narrow start low random))
              ((>= target high) (narrow high end random))
              (else (vector-ref v target)))))))

(define-optional (vector-select! less? v k) ((start end in-vector v))
  (check-count 'vector-select! k)
  (unless (< k (- end start))
    (fail 'vector-select! "the range has too few elements" k (- end start)))
  (settle! less? v (+ start k) start end))

(define-optional (vector-separate! less? v k) ((start end in-vector v))
  (check-count 'vector-separate! k)
  (unless (<= k (- end start))
    (fail 'vector-separate! "the range has too few elements" k (- end start)))
  (when (< 0 k (- end start))
    (settle! less? v (+ start k) start end)
    (if #f #f)))

(define (average a b) (/ (+ a b) 2))

;; (nth k) gives the element of that rank.
(define (median size nth knil mean)
  (let ((middle (quotient size 2)))
    (cond ((zero? size) knil)
          ((odd? size) (nth middle))
          (else (mean (nth (- middle 1)) (nth middle))))))

(define-optional (vector-find-median less? v knil) ((mean average))
  (let* ((size (in-vector 'vector-find-median v))
         (copy (vector-copy v)))
    (median size (lambda (k) (settle! less? copy k 0 size)) knil mean)))

(define-optional (vector-find-median! less? v knil) ((mean average))
  (let ((size (in-vector 'vector-find-median! v)))
    (vector-sort! less? v)
    (median size (lambda (k) (vector-ref v k)) knil mean)))
