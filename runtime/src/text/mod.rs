//! Characters, strings and the names of symbols.

mod convert;
mod string;
mod unicode;
