//! The lexical syntax of Scheme, shared by the compiler's reader and the runtime's `read`.

mod characters;
mod error;
pub mod escape;
mod lexer;
mod mode;
pub mod number;

pub use characters::{is_delimiter, is_plain_symbol};
pub use error::LexicalError;
pub use lexer::{Bracket, Input, Lexer, Token};
pub use mode::Mode;
pub use number::{Number, Real};
