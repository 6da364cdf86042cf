//! Characters, strings and the names of symbols.

mod case;
mod convert;
mod memo;
pub mod native;
mod ranges;
mod sieve;
mod string;
mod unicode;
pub mod utf8;
