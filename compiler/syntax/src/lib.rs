//! From source text to core forms: the reader, the hygienic expander and the library system.

pub mod core;
pub mod source;
