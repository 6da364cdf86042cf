;;; `eval` and its environments. The compiler's own expander, linked into the runtime, turns a
;;; datum into a tree of core forms, and the evaluator turns the tree into closures.
(define-library (hoist private eval)
  (export eval load environment interaction-environment
          scheme-report-environment null-environment)
  (import (hoist builtin)
          (hoist private check)
          (only (hoist private list) length map)
          (only (hoist private port) close-port input-port-open?)
          (only (hoist private file) open-input-file)
          (hoist private read)
          (hoist private eval image))
  (include "eval/globals.scm" "eval/compile.scm" "eval/calls.scm" "eval/interface.scm"))
