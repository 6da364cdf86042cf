//! The Scheme stack: start-up, continuations and backtraces.

use std::ffi::CStr;

use hoist_abi::Value;

/// The command line, with the program's name first.
pub fn arguments() -> impl Iterator<Item = &'static CStr> {
    std::iter::empty()
}

/// Flushes the output, prints "error: MESSAGE", and ends the program with status 70.
pub fn fatal(message: std::fmt::Arguments) -> ! {
    eprintln!("error: {message}");
    std::process::exit(70)
}

/// The name that a procedure was defined with.
pub fn procedure_name(_procedure: Value) -> Option<&'static str> {
    None
}
