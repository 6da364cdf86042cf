//! The written form of data, shared by the compiler and the runtime's `read` and `write`.

mod characters;
mod error;
pub mod escape;
mod lexer;
mod mode;
pub mod number;
pub mod parser;
pub mod print;

pub use characters::{is_delimiter, is_plain_symbol};
pub use error::LexicalError;
pub use lexer::{Atom, Bracket, Input, Lexer, Token};
pub use mode::Mode;
pub use number::{Number, Real};
