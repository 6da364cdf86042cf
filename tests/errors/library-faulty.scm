(import (scheme base) (broken misnamed) (broken exports) (broken bare))
