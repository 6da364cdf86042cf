//! Bulk operations on lists, vectors and bytevectors; records; `equal?` and hashing.

mod bytevector;
mod equal;
mod hash;
pub mod list;
pub mod range;
mod record;
mod vector;
