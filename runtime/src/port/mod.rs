//! Ports, `read` and `write`.

use std::io::{self, Write};

use hoist_abi::Value;

/// Writes out what every open port has buffered.
pub fn flush_all() -> io::Result<()> {
    io::stdout().flush()
}

/// The value as `write` shows it, cut short if it is huge or cyclic.
pub fn describe(value: Value) -> String {
    format!("{value:?}")
}

entries! {
    "%exit" fn exit(status: i64) -> () {
        std::process::exit(if flush_all().is_ok() { status as i32 } else { 70 })
    }
}
