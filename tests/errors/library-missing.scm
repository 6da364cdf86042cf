;; flags: -I vendor -A extra
(import (scheme base) (geometry shapes) (scheme wirte) (hoist private control))
(display (area 1))
