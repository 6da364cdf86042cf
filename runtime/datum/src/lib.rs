//! The lexical syntax of Scheme, shared by the compiler's reader and the runtime's `read`.

mod characters;
mod error;
mod lexer;
pub mod number;

pub use characters::{character_name, is_delimiter, is_plain_symbol, string_escape};
pub use error::LexicalError;
pub use lexer::{Bracket, Input, Lexer, Mode, Token};
pub use number::{Number, Real};
