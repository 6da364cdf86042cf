(import (scheme base) (cycle first))
