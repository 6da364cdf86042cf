;;; Cyclone's access to records by field index.
;;;
;;; The built-in libraries trust the fields of their own records, so their types are opaque: to the
;;; procedures here, an instance of one is not a record at all.

;; The slots of a record type, as the runtime lays them out.
(define (field-count type) (%slot-ref type 0))
(define (type-name type) (%slot-ref type 1))
(define (field-names type) (%slot-ref type 2))
(define (opaque? type) (%slot-ref type 3))

(define (descriptor? object)
  (and (%record-type? object) (not (opaque? object))))

(define (instance? object)
  (and (%any-record? object) (not (opaque? (%record-type-of object)))))

(define (record? object)
  (or (instance? object) (descriptor? object)))

;; `type` is a descriptor or the name of one.
(define (instance-of? object type)
  (and (instance? object)
       (let ((actual (%record-type-of object)))
         (or (eq? actual type) (eq? (type-name actual) type)))))

(define (check-type type message)
  (check (or (descriptor? type) (symbol? type)) message type))

(define (check-index record index message)
  (check (%index? index (field-count (%record-type-of record))) message record index))

(define (type-slot-offset type field)
  (check (descriptor? type) "type-slot-offset: expected a record type" type)
  (let ((rest (memq field (field-names type))))
    (and rest (- (field-count type) (length rest)))))

(define (slot-set! type record index value)
  (check (instance? record) "slot-set!: expected a record" record)
  (check-index record index "slot-set!: the record has no such field")
  (%any-record-set! record index value))

(define (make-constructor label type)
  (check (descriptor? type) "make-constructor: expected a record type" type)
  (lambda ignored (%make-record type #f)))

(define (make-type-predicate label type)
  (check-type type "make-type-predicate: expected a record type or its name")
  (lambda (object) (instance-of? object type)))

(define (make-getter label type index)
  (check-type type "make-getter: expected a record type or its name")
  (lambda (record)
    (check (instance-of? record type) "getter: expected a record of this type" type record)
    (check-index record index "getter: the record has no such field")
    (%any-record-ref record index)))

(define (make-setter label type index)
  (check-type type "make-setter: expected a record type or its name")
  (lambda (record value)
    (check (instance-of? record type) "setter: expected a record of this type" type record)
    (check-index record index "setter: the record has no such field")
    (%any-record-set! record index value)))
