;;; SRFI 115: regular expressions.
;;;
;;; An SRE is parsed to a tree, and that is compiled to a graph of instructions. An automaton, built
;;; as the text calls for it, runs forwards to find where a match ends and backwards to find where
;;; it starts, and a sieve skips the text that lacks what every match has. Submatches are sought
;;; only when one is asked for, by backtracking that never tries anything twice. Each step takes
;;; linear time. The plan is from Russ Cox's account of RE2.
(define-library (srfi 115)
  (include-library-declarations "115/exports.scm")
  (import (scheme base)
          (scheme char)
          (scheme lazy)
          (only (srfi 1)
                any append-map circular-list drop every filter find fold fold-right iota
                last map-in-order take take-while)
          (only (srfi 14) char-set:punctuation char-set:symbol char-set:title-case
                char-set:printing)
          (only (srfi 132) list-sort)
          (only (hoist builtin)
                %immutable? %grapheme-class %case-variants %make-probe %sift %char-ref %vector-ref
                %u8-ref %fx+ %fx- %fx< %fxand %fxior %fxshift-left %fxshift-right)
          (hoist private srfi arguments)
          (hoist private srfi char-set)
          (only (hoist private srfi code-set) codes-search)
          (only (hoist private srfi table) make-table table-find table-value table-set! hash))
  (include "115/sets.scm" "115/parse.scm" "115/program.scm" "115/subject.scm" "115/automaton.scm"
           "115/states.scm" "115/backtrack.scm" "115/clue.scm" "115/seek.scm" "115/search.scm"
           "115/fold.scm"))
