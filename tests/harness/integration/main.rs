//! Tests that drive the compiler from Rust, because a file with expected output cannot say enough.

mod command_line;
mod ports;
mod resources;
#[path = "../support.rs"]
pub mod support;
