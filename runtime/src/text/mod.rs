//! Characters, strings and the names of symbols.

mod convert;
mod ranges;
mod string;
mod unicode;
