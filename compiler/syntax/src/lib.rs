//! From source text to core forms: the reader, the hygienic expander and the library system.

pub mod core;
mod diagnostic;
mod options;
pub mod source;
mod standard;

pub use diagnostic::{Diagnostic, Label, Severity};
pub use options::{Expansion, Options};
pub use standard::Standard;
