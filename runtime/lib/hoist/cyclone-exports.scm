;;; The names that Cyclone adds to (scheme base).
(export any every foldl foldr make-constructor make-getter make-setter make-type-predicate receive
        record? slot-set! type-slot-offset with-handler)
