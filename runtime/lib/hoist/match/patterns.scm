;;; The code for each kind of pattern.
;;;
;;; (try v pattern place (then ...) otherwise bound) matches the variable `v`. `place` has an
;;; expression that reads where `v` came from, and the start of one that writes there. `bound` lists
;;; the pattern variables so far, with those of repetitions last, after `runs:`. Success expands to
;;; (then ... bound), and failure to `otherwise`.

(define-syntax finish
  (syntax-rules ()
    ((_ expression bound) expression)))

(define-syntax try
  (syntax-rules ::: (_ ... ___ ..1 **1 ..= =.. ..* *.. *** quote quasiquote and or not ? = $ struct
                     |@| object get! set!)
    ((try v _ place (then :::) otherwise bound) (then ::: bound))
    ((try v () place (then :::) otherwise bound) (if (null? v) (then ::: bound) otherwise))
    ((try v (quote datum) place (then :::) otherwise bound)
     (if (equal? v 'datum) (then ::: bound) otherwise))
    ((try v (quasiquote template) . rest) (unquoted template () (try-converted v rest)))
    ((try v (and) place (then :::) otherwise bound) (then ::: bound))
    ((try v (and p) . rest) (try v p . rest))
    ((try v (and p . ps) place then otherwise bound)
     (try v p place (try v (and . ps) place then otherwise) otherwise bound))
    ((try v (or p :::) place then otherwise bound)
     (variables-of (and p :::) bound () (try-any v (p :::) place then otherwise bound)))
    ((try v (not p :::) place (then :::) otherwise bound)
     (if (try v (or p :::) place (finish #t) #f bound) otherwise (then ::: bound)))
    ((try v (? test . ps) place then otherwise bound)
     (if (test v) (try v (and . ps) place then otherwise bound) otherwise))
    ((try v (= procedure p) place . rest) (let ((w (procedure v))) (try w p place . rest)))
    ((try v ($ type p :::) place then otherwise bound)
     (if (instance? v type)
         (try-fields v type (p :::) (0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15) then otherwise bound)
         otherwise))
    ((try v (|@| type (field p) :::) place then otherwise bound)
     (if (instance? v type)
         (try-named-fields v type ((field p) :::) then otherwise bound)
         otherwise))
    ((try v (struct . operands) . rest) (try v ($ . operands) . rest))
    ((try v (object . operands) . rest) (try v (|@| . operands) . rest))
    ((try v (get! name) (get set) (then :::) otherwise bound)
     (let ((name (lambda () get))) (then ::: (name . bound))))
    ((try v (set! name) (get (set :::)) (then :::) otherwise bound)
     (let ((name (lambda (value) (set ::: value)))) (then ::: (name . bound))))
    ((try v (p *** q) place then otherwise bound)
     (variables-of p bound () (try-tree v p q place then otherwise bound)))
    ((try v (p ... . tail) . rest) (try-repeated v p 0 #f tail . rest))
    ((try v (p ___ . tail) . rest) (try-repeated v p 0 #f tail . rest))
    ((try v (p ..1 . tail) . rest) (try-repeated v p 1 #f tail . rest))
    ((try v (p **1 . tail) . rest) (try-repeated v p 1 #f tail . rest))
    ((try v (p ..= n . tail) . rest) (try-repeated v p n n tail . rest))
    ((try v (p =.. n . tail) . rest) (try-repeated v p n n tail . rest))
    ((try v (p ..* least most . tail) . rest) (try-repeated v p least most tail . rest))
    ((try v (p *.. least most . tail) . rest) (try-repeated v p least most tail . rest))
    ((try v (p . q) place then otherwise bound)
     (if (pair? v)
         (let ((a (car v)) (d (cdr v)))
           (try a p ((car v) (set-car! v))
                (try d q ((cdr v) (set-cdr! v)) then otherwise)
                otherwise bound))
         otherwise))
    ((try v #(p :::) place then otherwise bound)
     (if (vector? v) (try-vector v (p :::) 0 () then otherwise bound) otherwise))
    ((try v ... . rest) (syntax-error "match: an ellipsis must follow a pattern"))
    ((try v atom place (then :::) otherwise bound)
     (if-new atom bound
             (let ((atom v)) (then ::: (atom . bound)))
             (if (equal? v atom) (then ::: bound) otherwise)))))

(define-syntax try-converted
  (syntax-rules ()
    ((_ v rest pattern) (try v pattern . rest))))

;; A variable that the matching alternative lacks is #f.
(define-syntax try-any
  (syntax-rules ()
    ((_ v patterns place (then ...) otherwise bound ((variable spare) ...))
     (let ((join (lambda (variable ...) (then ... (variable ... . bound))))
           (variable #f) ...)
       (try-each v patterns place (finish (join variable ...)) otherwise bound)))))

(define-syntax try-each
  (syntax-rules ()
    ((_ v () place then otherwise bound) otherwise)
    ((_ v (p . ps) place then otherwise bound)
     (let ((next (lambda () (try-each v ps place then otherwise bound))))
       (try v p place then (next) bound)))))

(define-syntax try-repeated
  (syntax-rules (and)
    ((_ v (and p) . rest) (try-repeated v p . rest))
    ((_ v (p . q) . rest) (try-gathering v (p . q) . rest))
    ((_ v #(p ...) . rest) (try-gathering v #(p ...) . rest))
    ((_ v atom least most tail place then otherwise bound)
     (if-new atom bound
             (try-new-atom v atom least most tail place then otherwise bound)
             (if-run atom bound
                     (try-new-atom v run least most tail place (try run atom place then otherwise)
                                   otherwise bound)
                     (try-loop v atom least most tail then otherwise bound ()))))))

(define-syntax try-new-atom
  (syntax-rules (_)
    ((try-new-atom v _ 0 #f () place (then ...) otherwise bound)
     (if (list? v) (then ... bound) otherwise))
    ((try-new-atom v atom 0 #f () place (then ...) otherwise (name ...))
     (if (list? v) (let ((atom v)) (then ... (name ... runs: atom))) otherwise))
    ((try-new-atom . operands) (try-gathering . operands))))

(define-syntax try-gathering
  (syntax-rules ()
    ((_ v p least most tail place then otherwise bound)
     (variables-of p bound () (try-loop v p least most tail then otherwise bound)))))

(define-syntax try-loop
  (syntax-rules ()
    ((_ v p least most tail then otherwise (name ...) ((variable found) ...))
     (let ((count (repetitions v (pairs-in tail) least most)))
       (if count
           (let loop ((rest v) (count count) (found '()) ...)
             (if (eq? count 0)
                 (let ((variable (reverse found)) ...)
                   (try rest tail (rest (no-place)) then otherwise (name ... runs: variable ...)))
                 (let ((w (car rest)))
                   (try w p ((car rest) (set-car! rest))
                        (finish (loop (cdr rest) (- count 1) (cons variable found) ...))
                        otherwise (name ...)))))
           otherwise)))))

;; Seeks `q` depth first. The variables of `p` list what it matched at the head of each list on the
;; way there.
(define-syntax try-tree
  (syntax-rules ()
    ((_ v p q place then otherwise bound ((variable found) ...))
     (let search ((w v) (give-up (lambda () otherwise)) (found '()) ...)
       (let ((descend
              (lambda ()
                (if (and (pair? w) (list? w))
                    (let ((head (car w)))
                      (try head p ((car w) (set-car! w))
                           (finish (let next ((rest (cdr w)))
                                     (if (pair? rest)
                                         (search (car rest) (lambda () (next (cdr rest)))
                                                 (cons variable found) ...)
                                         (give-up))))
                           (give-up) bound))
                    (give-up)))))
         (try w q place (with-paths ((variable found) ...) then) (descend) bound))))))

(define-syntax with-paths
  (syntax-rules ()
    ((_ ((variable found) ...) (then ...) bound)
     (let ((variable (reverse found)) ...) (then ... (variable ... . bound))))))

;; Numbers the patterns up to the first that repeats. The elements from there on become a list.
(define-syntax try-vector
  (syntax-rules ()
    ((_ v () size indexed then otherwise bound)
     (if (= (vector-length v) size) (try-elements v indexed then otherwise bound) otherwise))
    ((_ v (p) index (indexed ...) . rest)
     (try-vector v () (+ index 1) (indexed ... (p index)) . rest))
    ((_ v (p q . ps) index (indexed ...) then otherwise bound)
     (if-repeater q
                  (if (>= (vector-length v) index)
                      (let ((rest (vector->list v index)))
                        (try-elements v (indexed ...)
                                      (try rest (p q . ps) (rest (no-place)) then otherwise)
                                      otherwise bound))
                      otherwise)
                  (try-vector v (q . ps) (+ index 1) (indexed ... (p index))
                              then otherwise bound)))))

(define-syntax try-elements
  (syntax-rules ()
    ((_ v () (then ...) otherwise bound) (then ... bound))
    ((_ v ((p index) . indexed) then otherwise bound)
     (let ((w (vector-ref v index)))
       (try w p ((vector-ref v index) (vector-set! v index))
            (try-elements v indexed then otherwise) otherwise bound)))))

;; While the indexes are literals, a field is read just as its accessor reads it.
(define-syntax try-fields
  (syntax-rules ()
    ((_ v type () indexes (then ...) otherwise bound) (then ... bound))
    ((_ v type (p . ps) (index) then otherwise bound)
     (try-field v (field-index type index) p
                (try-fields v type ps ((+ index 1)) then otherwise) otherwise bound))
    ((_ v type (p . ps) (index . indexes) then otherwise bound)
     (let ((w (begin (field-index type index)
                     (%record-ref v type index "match: expected a record"))))
       (try w p ((%any-record-ref v index) (%any-record-set! v index))
            (try-fields v type ps indexes then otherwise) otherwise bound)))))

(define-syntax try-named-fields
  (syntax-rules ()
    ((_ v type () (then ...) otherwise bound) (then ... bound))
    ((_ v type ((field p) . fields) then otherwise bound)
     (try-field v (named-field-index type 'field) p
                (try-named-fields v type fields then otherwise) otherwise bound))))

(define-syntax try-field
  (syntax-rules ()
    ((_ v index-expression p . rest)
     (let* ((index index-expression)
            (w (%any-record-ref v index)))
       (try w p ((%any-record-ref v index) (%any-record-set! v index)) . rest)))))
