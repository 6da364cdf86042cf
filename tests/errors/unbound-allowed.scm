;; flags: --allow-unbound
(import (scheme base) (scheme write))
(display (if #f missing 1))
