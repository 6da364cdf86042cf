//! From source text to core forms: the reader, the hygienic expander and the library system.
//!
//! `read` makes syntax objects of text, `expand` makes core forms of those, `rules` is
//! `syntax-rules`, `library` finds and loads libraries, and `eval` carries the expander's state
//! into a running program.

pub mod core;
mod diagnostic;
pub mod eval;
mod expand;
mod library;
mod literal;
mod options;
mod print;
mod read;
mod rules;
pub mod source;
mod standard;
mod symbol;
mod syntax;

pub use diagnostic::{Diagnostic, Label, Severity};
pub use expand::budget::NESTING_LIMIT;
pub use expand::expand;
pub use library::{ExportedName, public_exports};
pub use options::{Expansion, Options};
pub use print::print;
pub use standard::Standard;
