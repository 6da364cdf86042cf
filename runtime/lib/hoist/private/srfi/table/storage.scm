;;; How a table is laid out, and how it grows.
;;;
;;; Entries are numbered in the order of insertion. `entries` holds the key and the value of each,
;;; and `codes` its 32-bit hash code, or 0 once it is deleted. `index` is an open-addressed array
;;; of 32-bit words with twice as many slots as there can be entries. A word is an entry's code
;;; with the entry's number in place of the bits under `mask`, so most mismatches are seen without
;;; touching the entry. The three arrays only ever change size together, which keeps the
;;; unchecked accesses within bounds.
;;;
;;; In place of its value, a deleted entry has the number of a later entry, such that all between
;;; them are deleted too. So a walk steps over a gap at once, and emptying a table from the front,
;;; with a walk for each entry, takes linear time.
;;;
;;; In a weak table `entries` is a weak vector, in which a collection may break any entry. A broken
;;; key matches nothing, and `purge!` deletes its entry before the table next counts or copies. The key
;;; of a deleted entry is broken too, so a walk needs only one test.

(define-record-type hash-table
  (new-table discipline same? hash passes-bound? thorough? make-weak mask index codes entries room
             used size settled collections full-collections purged)
  hash-table?
  ;; One of the symbols eq, eqv, equal, string and custom.
  (discipline table-discipline)
  (same? hash-table-equivalence-function)
  (hash hash-table-hash-function)
  ;; Whether a custom hash function is given a bound as well as the key: #t, #f or perhaps.
  (passes-bound? table-passes-bound? set-table-passes-bound!)
  ;; Whether large keys under `equal?` are hashed whole, and not only by their first parts.
  (thorough? table-thorough? set-table-thorough!)
  ;; For a weak table, the procedure that makes `entries` for a capacity, or else #f.
  (make-weak table-make-weak)
  (mask table-mask set-table-mask!)
  (index table-index set-table-index!)
  (codes table-codes set-table-codes!)
  (entries table-entries set-table-entries!)
  ;; How many more empty slots may be filled before the tombstones are swept out.
  (room table-room set-table-room!)
  ;; The number of entries, with and without the deleted ones.
  (used table-used set-table-used!)
  (size table-size set-table-size!)
  ;; The keys of the entries below this number move only in a full collection.
  (settled table-settled set-table-settled!)
  ;; The collector's counts when the codes that come from addresses were last made right.
  (collections table-collections set-table-collections!)
  (full-collections table-full-collections set-table-full-collections!)
  ;; The count of full collections when the broken entries were last deleted.
  (purged table-purged set-table-purged!))

;; Every code has the live bit, so neither kind of free slot can match one.
(define empty-slot 0)
(define tombstone 1)
(define live-bit #x80000000)
(define address-bit #x40000000)
(define hash-bits #x3fffffff)

(define least-capacity 8)
(define greatest-capacity #x20000000)

(define (entry-key entries entry) (%vector-ref entries (%fx+ entry entry)))
(define (entry-value entries entry) (%vector-ref entries (%fx+ (%fx+ entry entry) 1)))
(define (set-entry-key! entries entry key) (%vector-set! entries (%fx+ entry entry) key))
(define (set-entry-value! entries entry value)
  (%vector-set! entries (%fx+ (%fx+ entry entry) 1) value))

(define (live? codes entry) (not (eq? (%u32-ref codes entry) 0)))

;; The first live entry after the deleted one `entry`, or else a number that is at least `past`.
;; The search halves the path that it follows.
(define (end-of-gap codes entries entry past)
  (let ((later (entry-value entries entry)))
    (if (or (%fx<= past later) (live? codes later))
        later
        (let ((further (entry-value entries later)))
          (set-entry-value! entries entry further)
          (if (or (%fx<= past further) (live? codes further))
              further
              (end-of-gap codes entries further past))))))

(define (make-words count) (make-bytevector (* 4 count) 0))
(define (make-entries make-weak capacity)
  (if make-weak (make-weak capacity) (make-vector (* 2 capacity) #f)))
(define (table-capacity table) (%fxshift-right (%fx+ (table-mask table) 1) 1))

(define (scramble n) (%fxshift-right (%fx*/wrap n #x09e3779b97f4a7c1) 30))

;; The first probe uses the low bits as they are, so that neighbouring keys share cache lines.
;; The search goes round that slot's small group, and then on to another group, by an odd stride
;; that depends on every bit, so that clusters do no harm.
(define group-size 4)

(define (first-slot code mask) (%fxand code mask))

(define (next-slot slot code mask)
  (let* ((within (- group-size 1))
         (place (%fxand (%fx+ slot 1) within))
         (neighbour (%fxior (%fx- slot (%fxand slot within)) place)))
    (if (eq? place (%fxand code within))
        (%fxand (%fx+ neighbour (%fx*/wrap (%fxior (scramble code) 1) group-size)) mask)
        neighbour)))

(define (index-word code entry mask) (%fxior (%fx- code (%fxand code mask)) entry))

;; Enters an entry in the index, in the first free slot.
(define (link! table entry code)
  (let ((index (table-index table))
        (mask (table-mask table)))
    (let probe ((slot (first-slot code mask)))
      (let ((word (%u32-ref index slot)))
        (cond ((%fx< tombstone word) (probe (next-slot slot code mask)))
              (else (%u32-set! index slot (index-word code entry mask))
                    (when (eq? word empty-slot)
                      (set-table-room! table (%fx- (table-room table) 1)))))))))

(define (unlink! table entry)
  (let* ((index (table-index table))
         (mask (table-mask table))
         (code (%u32-ref (table-codes table) entry))
         (word (index-word code entry mask)))
    (let probe ((slot (first-slot code mask)))
      (if (eq? (%u32-ref index slot) word)
          (%u32-set! index slot tombstone)
          (probe (next-slot slot code mask))))))

;; A quarter of the slots always stay empty, so every search ends.
(define (initial-room capacity) (+ capacity (quotient capacity 2)))

;; Fills an empty index from the codes.
(define (link-all! table)
  (let ((codes (table-codes table))
        (used (table-used table)))
    (set-table-room! table (initial-room (table-capacity table)))
    (do ((entry 0 (%fx+ entry 1)))
        ((eq? entry used))
      (when (live? codes entry)
        (link! table entry (%u32-ref codes entry))))))

(define (reindex! table)
  (set-table-index! table (make-words (+ (table-mask table) 1)))
  (link-all! table))

(define (keep-room! table)
  (when (%fx<= (table-room table) 0)
    (reindex! table)))

;; Gives the table new arrays, and leaves out the deleted entries.
(define (rebuild! table capacity)
  (when (> capacity greatest-capacity)
    (fail 'hash-table-set! "the hash table is full" (table-size table)))
  (let* ((index (make-words (* 2 capacity)))
         (codes (make-words capacity))
         (entries (make-entries (table-make-weak table) capacity))
         (old-codes (table-codes table))
         (old-entries (table-entries table))
         (used (table-used table)))
    (let copy ((from 0) (to 0))
      (cond ((%fx<= used from)
             (unless (eq? to used)
               (set-table-settled! table 0))
             (set-table-used! table to))
            ((live? old-codes from)
             (%u32-set! codes to (%u32-ref old-codes from))
             (set-entry-key! entries to (entry-key old-entries from))
             (set-entry-value! entries to (entry-value old-entries from))
             (copy (%fx+ from 1) (%fx+ to 1)))
            (else (copy (end-of-gap old-codes old-entries from used) to))))
    (set-table-mask! table (- (* 2 capacity) 1))
    (set-table-index! table index)
    (set-table-codes! table codes)
    (set-table-entries! table entries)
    (link-all! table)))

;; Whether so many entries are deleted that work in proportion to the capacity is out of place.
(define (sparse? table)
  (> (table-capacity table) (* 8 (+ (table-size table) least-capacity))))

;; The least power of two that leaves space for half as many entries again.
(define (capacity-for size)
  (do ((capacity least-capacity (* 2 capacity)))
      ((>= capacity (+ size (quotient size 2))) capacity)))

(define (add-entry! table key value code)
  (when (eq? (table-used table) (table-capacity table))
    (rebuild! table (capacity-for (hash-table-size table))))
  (let ((entry (table-used table))
        (entries (table-entries table)))
    (set-entry-key! entries entry key)
    (set-entry-value! entries entry value)
    (%u32-set! (table-codes table) entry code)
    (set-table-used! table (%fx+ entry 1))
    (set-table-size! table (%fx+ (table-size table) 1))
    (link! table entry code)
    (keep-room! table)))

;; Deleted entries at the end are given back, so the last entry in use is always live.
(define (remove-entry! table entry)
  (let ((codes (table-codes table))
        (entries (table-entries table)))
    (unlink! table entry)
    (%u32-set! codes entry 0)
    (set-entry-key! entries entry (%broken))
    (set-entry-value! entries entry (%fx+ entry 1))
    (set-table-size! table (%fx- (table-size table) 1))
    (do ((used (table-used table) (%fx- used 1)))
        ((or (eq? used 0) (live? codes (%fx- used 1)))
         (set-table-used! table used)
         (when (%fx< used (table-settled table))
           (set-table-settled! table used))))))

(define (purge! table)
  (when (and (table-make-weak table) (not (eq? (table-purged table) (%full-collections))))
    (set-table-purged! table (%full-collections))
    (do ((entry (- (table-used table) 1) (- entry 1)))
        ((< entry 0))
      (when (and (broken? (entry-key (table-entries table) entry))
                 (live? (table-codes table) entry))
        (remove-entry! table entry)))))

(define (hash-table-size table)
  (check-table 'hash-table-size table)
  (purge! table)
  (table-size table))
