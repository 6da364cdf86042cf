//! The passes that need no types. Each is one file with one entry point, `run`.

pub mod boxes;
pub mod contify;
pub mod cse;
pub mod dead;
pub mod escapes;
pub mod frames;
pub mod globals;
pub mod inline;
pub mod invariants;
pub mod loops;
pub mod pack;
pub mod peel;
pub mod shrink;
pub mod switch;
pub mod values;
