//! Ending a program that has failed: an uncaught exception, or a resource that has run out.

use std::cell::Cell;
use std::fmt::Arguments;
use std::io::{self, Write};

use hoist_abi::Value;

use super::backtrace::Backtrace;
use super::stack::{Record, Stack};
use crate::entry::Argument;
use crate::global::Shared;
use crate::object::{Text, cars};
use crate::{allocator, port};

/// `EX_SOFTWARE`, of `sysexits.h`.
const STATUS: i32 = 70;
/// The most irritants that a message shows. The list may even be circular.
const IRRITANTS_SHOWN: usize = 20;

static HAS_FAILED: Shared<Cell<bool>> = Shared(Cell::new(false));

/// Flushes the output, prints "error: MESSAGE", and ends the program with status 70.
pub fn fatal(message: Arguments) -> ! {
    end(message, None)
}

/// The same, with a backtrace.
pub fn fatal_at(stack: Stack, message: Arguments) -> ! {
    end(message, Some(stack))
}

fn end(message: Arguments, stack: Option<Stack>) -> ! {
    allocator::open_reserve();
    let flushed = if HAS_FAILED.replace(true) {
        Ok(())
    } else {
        port::flush_all()
    };
    let backtrace = stack.map(Backtrace::of).unwrap_or_default();
    let mut errors = io::BufWriter::new(io::stderr());
    // There is nowhere to report a failure of these writes.
    let _ = write!(errors, "error: {message}\n{backtrace}");
    if let Err(failure) = flushed {
        let _ = writeln!(errors, "error: {failure}");
    }
    let _ = errors.flush();
    std::process::exit(STATUS)
}

/// Reports an exception that no handler was there for.
pub extern "C" fn uncaught(top: &Record, message: Value, irritants: Value) -> ! {
    fatal_at(
        Stack::at(top),
        format_args!("{}", phrase(message, irritants)),
    )
}

fn phrase(message: Value, irritants: Value) -> String {
    let mut irritants = cars(irritants).peekable();
    let mut text = Text::from_value(message).map_or_else(
        || {
            // Much code calls `error` in the manner of R6RS: who, then the message.
            let who = port::describe(message);
            match irritants
                .next_if(|&first| Text::from_value(first).is_some())
                .and_then(Text::from_value)
            {
                Some(what) if message == Value::FALSE => what.into(),
                Some(what) => format!("{who}: {}", String::from(what)),
                None => who,
            }
        },
        String::from,
    );
    if irritants.peek().is_some() {
        text.truncate(text.trim_end().len());
        if !text.ends_with([':', '-', '=', '.', '!', '?']) {
            text.push(':');
        }
    }
    for irritant in irritants.by_ref().take(IRRITANTS_SHOWN) {
        text.push(' ');
        text += &port::describe(irritant);
    }
    if irritants.next().is_some() {
        text += " ...";
    }
    text
}
