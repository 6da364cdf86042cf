(library (srfi s132)
  (export list-sort vector-sort vector-sort!)
  (import (chezscheme)))
