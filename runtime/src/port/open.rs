//! The entries that make, inspect and close ports, and those on the names of files.

use std::fs;
use std::io;
use std::os::fd::{AsRawFd, IntoRawFd, RawFd};
use std::path::Path;

use hoist_heap::Value;
use hoist_heap::object::{self, Bytevector, Span, Text};

use super::file::{self, Handle};
use super::state::{Buffer, Flags, Port};
use crate::entry::Argument;
use crate::error::{Error, Result};
use crate::text::native::to_native;
use crate::text::utf8::to_text;

entries! {
    "input-port?" fn is_input_port(value: Value) -> bool {
        Ok(is_port(value, Flags::INPUT))
    }

    "output-port?" fn is_output_port(value: Value) -> bool {
        Ok(is_port(value, Flags::OUTPUT))
    }

    "textual-port?" fn is_textual_port(value: Value) -> bool {
        Ok(is_port(value, Flags::TEXTUAL))
    }

    "binary-port?" fn is_binary_port(value: Value) -> bool {
        Ok(is_port(value, Flags::BINARY))
    }

    "input-port-open?" fn is_open_for_input(port: Port) -> bool {
        Ok(port.is(Flags::INPUT | Flags::OPEN))
    }

    "output-port-open?" fn is_open_for_output(port: Port) -> bool {
        Ok(port.is(Flags::OUTPUT | Flags::OPEN))
    }

    "%close-port" fn close_port(port: Port) -> () {
        port.set(Flags::OPEN, false);
        let Some(file) = port.file() else {
            return Ok(());
        };
        port.set_buffer(Buffer::new(0), 0);
        file.close()
    }

    "%close-input-port" fn close_input_port(port: Value) -> () {
        close_port(Port::of_kind(port, Flags::INPUT)?)
    }

    "%close-output-port" fn close_output_port(port: Value) -> () {
        close_port(Port::of_kind(port, Flags::OUTPUT)?)
    }

    "open-input-string" fn open_input_string(text: Text) -> Port {
        Ok(Port::new(Flags::TEXTUAL | Flags::INPUT, Buffer::holding(text), None))
    }

    "open-input-bytevector" fn open_input_bytevector(bytes: Bytevector) -> Port {
        let buffer = Buffer::new(bytes.bytes().len());
        object::copy(&buffer.bytes(), bytes.bytes());
        Ok(Port::new(Flags::BINARY | Flags::INPUT, buffer, None))
    }

    "open-output-string" fn open_output_string() -> Port {
        Ok(gathering_port(Flags::TEXTUAL))
    }

    "open-output-bytevector" fn open_output_bytevector() -> Port {
        Ok(gathering_port(Flags::BINARY))
    }

    "get-output-string" fn get_output_string(port: Value) -> Text {
        Ok(to_text(&gathered(port, Flags::TEXTUAL, "a port from open-output-string")?))
    }

    "get-output-bytevector" fn get_output_bytevector(port: Value) -> Bytevector {
        let bytes = gathered(port, Flags::BINARY, "a port from open-output-bytevector")?;
        Ok(Bytevector::copy_of(&bytes))
    }

    /// The port for descriptor 0, 1 or 2. It carries both text and bytes.
    "%standard-port" fn standard_port(descriptor: i64) -> Port {
        let (name, flags) = match descriptor {
            0 => ("standard input", Flags::INPUT | Flags::AT_START),
            1 => ("standard output", Flags::OUTPUT),
            _ => ("standard error", Flags::OUTPUT | Flags::UNBUFFERED),
        };
        let flags = flags | Flags::STANDARD | Flags::TEXTUAL | Flags::BINARY;
        let file = Handle::new(name.to_owned(), descriptor as RawFd);
        Ok(Port::new(flags, Buffer::new(0), Some(file)))
    }

    /// Undoes the closing of such a port, whose descriptor has stayed open.
    "%reopen-standard-port" fn reopen_standard_port(port: Port, descriptor: i64) -> () {
        port.file().inspect(|file| file.reopen(descriptor as RawFd));
        port.set(Flags::OPEN, true);
        Ok(())
    }

    /// A port on a file. If descriptors have run out and `may_decline`, it gives false instead.
    "%open-file" fn open_file(
        name: Value, is_output: bool, is_binary: bool, may_decline: bool
    ) -> Value {
        let (operation, flags) = match (is_output, is_binary) {
            (false, false) => ("open-input-file", Flags::INPUT | Flags::TEXTUAL | Flags::AT_START),
            (false, true) => ("open-binary-input-file", Flags::INPUT | Flags::BINARY),
            (true, false) => ("open-output-file", Flags::OUTPUT | Flags::TEXTUAL),
            (true, true) => ("open-binary-output-file", Flags::OUTPUT | Flags::BINARY),
        };
        let name = String::from(Text::check(name).map_err(|error| error.in_operation(operation))?);
        match open(&name, is_output) {
            Ok(opened) => {
                let file = Handle::new(name, opened.into_raw_fd());
                let port = Port::new(flags, Buffer::new(0), Some(file)).into();
                object::watch(port, file::finalise, file.0);
                Ok(port)
            }
            Err(error) if may_decline && is_out_of_descriptors(&error) => Ok(Value::FALSE),
            Err(error) => Err(file::failure(&error, &name).in_operation(operation)),
        }
    }

    "file-exists?" fn file_exists(name: Text) -> bool {
        Ok(Path::new(&to_native(&String::from(name))).exists())
    }

    "delete-file" fn delete_file(name: Text) -> () {
        let name = String::from(name);
        fs::remove_file(to_native(&name)).map_err(|error| file::failure(&error, &name))
    }
}

fn is_port(value: Value, kind: Flags) -> bool {
    Port::from_value(value).is_some_and(|port| port.is(kind))
}

pub fn open(name: &str, is_output: bool) -> io::Result<fs::File> {
    let file = if is_output {
        fs::File::create(to_native(name))?
    } else {
        fs::File::open(to_native(name))?
    };
    if !is_output && file.metadata()?.is_dir() {
        return Err(io::Error::from_raw_os_error(libc::EISDIR));
    }
    // A program started without a standard descriptor must not print into its own files.
    if file.as_raw_fd() <= libc::STDERR_FILENO {
        return file.try_clone();
    }
    Ok(file)
}

fn is_out_of_descriptors(error: &io::Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::EMFILE | libc::ENFILE))
}

fn gathering_port(content: Flags) -> Port {
    Port::new(content | Flags::OUTPUT, Buffer::new(48), None)
}

fn gathered(value: Value, content: Flags, expected: &str) -> Result<Span<u8>> {
    let port = Port::from_value(value)
        .filter(|port| port.is(content | Flags::OUTPUT) && port.file().is_none())
        .ok_or_else(|| Error::expected(expected, value))?;
    Ok(port.window().part(..port.buffer().index()))
}
