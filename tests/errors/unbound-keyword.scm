(import (scheme write))
(define (twice n) (display n) (display n))
(twice 1)
