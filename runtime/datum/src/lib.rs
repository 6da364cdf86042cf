//! The lexical syntax of Scheme, shared by the compiler's reader and the runtime's `read`.

pub mod number;

pub use number::{Number, Real};
