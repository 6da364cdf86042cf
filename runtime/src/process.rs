//! The command line, the environment, the clocks and the end of the program.
//!
//! Bytes that are not UTF-8 become U+FFFD, as they do in a textual port.

use std::env;
use std::os::unix::ffi::OsStrExt;

use hoist_abi::Value;

use crate::object::{Text, cons, flonum, list};
use crate::{control, port, start};

entries! {
    "%exit" fn exit(status: i64) -> () {
        end(status as i32)
    }

    "command-line" fn command_line() -> Value {
        let arguments: Vec<_> = start::command_line().map(|word| text(word.to_bytes())).collect();
        Ok(list(&arguments))
    }

    "get-environment-variable" fn environment_variable(name: Text) -> Value {
        let name = String::from(name);
        // The C library would take "A=B" as a match for the variable A with the value "B=…".
        let value = env::var_os(&name).filter(|_| !name.contains('='));
        Ok(value.map_or(Value::FALSE, |value| text(value.as_bytes())))
    }

    "get-environment-variables" fn environment_variables() -> Value {
        let pairs: Vec<_> = env::vars_os()
            .map(|(name, value)| cons(text(name.as_bytes()), text(value.as_bytes())))
            .collect();
        Ok(list(&pairs))
    }

    "current-second" fn current_second() -> Value {
        let now = clock(libc::CLOCK_REALTIME);
        Ok(flonum(now.tv_sec as f64 + now.tv_nsec as f64 / 1e9))
    }

    /// Microseconds on a clock that is never set back.
    "current-jiffy" fn current_jiffy() -> Value {
        let now = clock(libc::CLOCK_MONOTONIC);
        Ok(Value::fixnum(now.tv_sec * 1_000_000 + now.tv_nsec / 1000))
    }
}

/// Ends the program with `status`, unless some of its output cannot be written.
pub fn end(status: i32) -> ! {
    match port::flush_all() {
        Ok(()) => std::process::exit(status),
        Err(error) => control::fatal(format_args!("{error}")),
    }
}

fn text(bytes: &[u8]) -> Value {
    Text::from(&*String::from_utf8_lossy(bytes)).into()
}

fn clock(which: libc::clockid_t) -> libc::timespec {
    let mut now = libc::timespec {
        tv_sec: 0,
        tv_nsec: 0,
    };
    // SAFETY: the pointer is to one `timespec`.
    unsafe { libc::clock_gettime(which, &mut now) };
    now
}
