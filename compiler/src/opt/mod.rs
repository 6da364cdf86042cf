//! The passes that need no types, and work on nested functions. Each has an entry point `run`.

pub mod boxes;
pub mod contify;
pub mod cse;
pub mod dead;
pub mod escapes;

pub mod globals;
pub mod inline;

pub mod loops;

pub mod peel;
pub mod searches;
pub mod shrink;
