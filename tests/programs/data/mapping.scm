;;; Mapping over lists, vectors and strings: order, unequal lengths and re-entered continuations.
(import (scheme base) (check))

;; The arguments of each call that `traverse` makes, in order.
(define (calls traverse . sequences)
  (let ((seen '()))
    (apply traverse (lambda items (set! seen (cons items seen)) #\x) sequences)
    (reverse seen)))

(check (map - '(1 2 3)) '(-1 -2 -3))
(check (map + '(1 2 3) '(10 20)) '(11 22))
(check (map list '(1 2) '(a b c) '(x y)) '((1 a x) (2 b y)))
(check (map + '(1 2 3) (make-ring 10 20)) '(11 22 13))
(check (map + (make-ring 100) '(1 2 3) (make-ring 10 20)) '(111 122 113))
(check (vector-map - #()) #())
(check (vector-map - #(1 2 3)) #(-1 -2 -3))
(check (vector-map + #(1 2 3) #(10 20)) #(11 22))
(check (vector-map list #(1 2) #(a b c) #(x y)) #((1 a x) (2 b y)))
(check (string-map (lambda (char) (integer->char (+ (char->integer char) 1))) "HAL") "IBM")
(check (string-map (lambda (a b) (if (char<? a b) a b)) "adcz" "bbb") "abb")

(define (check-order traverse convert)
  (let ((one (convert '(#\a #\b #\c))) (two (convert '(#\1 #\2))))
    (check (calls traverse one) '((#\a) (#\b) (#\c)))
    (check (calls traverse one two) '((#\a #\1) (#\b #\2)))
    (check (calls traverse one two one) '((#\a #\1 #\a) (#\b #\2 #\b)))
    (check-error (calls traverse 'wrong))
    (check-error (calls traverse one 'wrong))
    (check-error (calls traverse one two 'wrong))
    (check-error (traverse 'wrong (convert '())))))

(for-each check-order
          (list map for-each vector-map vector-for-each string-map string-for-each)
          (list values values list->vector list->vector list->string list->string))

(for-each (lambda (traverse)
            (check-error (traverse list '(1 2 . 3)))
            (check-error (traverse list '(1 2 3) '(1 . 2)))
            (check-error (traverse list (make-ring 1 2)))
            (check-error (traverse list (make-ring 1 2) (make-ring 1 2 3)))
            (check-error (traverse list (make-ring 1) (make-ring 1 2) (make-ring 1 2 3))))
          (list map for-each))

(check-error (string-map char->integer "a"))

;; Returns three times from one call of `mapper`, re-entering at the second element and then at the
;; first.  Each result is spoilt as soon as it has been copied, which must not affect the next.
(define (three-returns mapper sequence ->list spoil!)
  (let ((entries '()) (results '()) (copies '()))
    (let ((result (mapper (lambda (item)
                            (call/cc (lambda (resume)
                                       (set! entries (append entries (list resume)))
                                       item)))
                          sequence)))
      (set! copies (cons (->list result) copies))
      (spoil! result)
      (set! results (cons result results))
      (case (length results)
        ((1) ((cadr entries) #\Y))
        ((2) ((car entries) #\X))
        (else (map list->string (append (reverse copies) (map ->list (reverse results)))))))))

(define expected '("abc" "aYc" "Xbc" "!bc" "!Yc" "!bc"))

(check (three-returns map '(#\a #\b #\c) list-copy (lambda (result) (set-car! result #\!)))
       expected)
(check (three-returns vector-map #(#\a #\b #\c) vector->list
                      (lambda (result) (vector-set! result 0 #\!)))
       expected)
(check (three-returns string-map "abc" string->list (lambda (result) (string-set! result 0 #\!)))
       expected)

;; A procedure that cuts the list short is at fault, but does no harm.
(check (let ((items (list 1 2 3)))
         (map (lambda (item) (set-cdr! items '()) item) items))
       '(1))

(check-report)
