//! Start-up. It makes a handful of system calls, and touches only a few pages.

use std::cell::Cell;
use std::ffi::{CStr, c_char, c_int};

use hoist_abi::image::Image;

use crate::control::{chunk, fatal, growth, stubs};
use crate::global::Shared;
use crate::{gc, image, memory, symbol};

static ARGUMENTS: Shared<Cell<&'static [*const c_char]>> = Shared(Cell::new(&[]));

/// The command line, with the program's name first.
pub fn command_line() -> impl Iterator<Item = &'static CStr> {
    // SAFETY: the system passes C strings that last as long as the process.
    (ARGUMENTS.get().iter()).map(|&argument| unsafe { CStr::from_ptr(argument) })
}

/// Runs the program.
///
/// # Safety
/// The arguments must be those of `main`, and the image that the compiler wrote.
#[unsafe(export_name = concat!("hoist_start_", env!("CARGO_PKG_VERSION")))]
unsafe extern "C" fn start(count: c_int, values: *const *const c_char, image: &'static Image) -> ! {
    // SAFETY: the caller's promise.
    ARGUMENTS.set(unsafe { std::slice::from_raw_parts(values, count as usize) });
    if !(image::install(image) && gc::initialise() && growth::initialise()) {
        let reason = std::io::Error::last_os_error();
        fatal(format_args!("cannot map memory to start with: {reason}"));
    }
    memory::initialise();
    symbol::initialise(image::symbol_names());
    chunk::initialise();
    // SAFETY: the stack and the heap are ready.
    unsafe { stubs::hoist_enter(image.main) }
}
