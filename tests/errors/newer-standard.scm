;; flags: --std r4rs
(when (char? #\SPACE) (display (exact-integer? 1)))
