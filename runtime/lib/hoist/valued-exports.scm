;;; The names that the Valued Fascicle adds to R7RS-small.
(export bytevector=? conjugate strictly-integer? strictly-real? string-titlecase)
(include-library-declarations "private/number/vector-exports.scm")
