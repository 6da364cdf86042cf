//! Bulk operations on lists, vectors and bytevectors, and `equal?`.

pub mod bytevector;
mod equal;
mod hash;
pub mod list;
pub mod range;
mod vector;
