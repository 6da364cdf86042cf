//! A port as an object in the heap.
//!
//! A port has a limit for each of the four operations that `port/buffer.scm` does inline. While
//! the buffer's index is below a limit, that operation needs no other test. A limit is zero if the
//! port is closed, of the wrong kind, or must see every transfer.

use bitflags::bitflags;
use hoist_abi::Kind;
use hoist_abi::layout::WORD;
use hoist_heap::Value;
use hoist_heap::object::{self, Bytevector, Compound, Pair, Pinned, Span, Text};

use super::file::Handle;
use super::transcript;
use crate::entry::Argument;
use crate::error::{Error, Result};
use crate::text::utf8;

bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub struct Flags: u32 {
        const INPUT = 1;
        const OUTPUT = 1 << 1;
        const TEXTUAL = 1 << 2;
        const BINARY = 1 << 3;
        const OPEN = 1 << 4;
        /// Standard input, output or error.
        const STANDARD = 1 << 5;
        /// Flushed after every operation.
        const UNBUFFERED = 1 << 6;
        /// Flushed after every operation that ends a line.
        const LINE_BUFFERED = 1 << 7;
        /// Copied to the transcript.
        const RECORDED = 1 << 8;
        /// Nothing has been read yet, so a byte-order mark may come.
        const AT_START = 1 << 9;
        /// A line ended in a carriage return, and its line feed may yet come.
        const AFTER_RETURN = 1 << 10;
        /// The file has ended, and the program has at most peeked at that. A terminal would not
        /// say so twice.
        const AT_END = 1 << 11;
        /// `read` has seen a directive that reverses the program's case folding.
        const OTHER_CASE = 1 << 12;
        /// `read` has seen `#!r6rs`.
        const R6RS = 1 << 13;
        /// The last read found too little in a channel. It took nothing, and its result is void.
        const STALLED = 1 << 14;
        /// The scheduler has found that the file is on a disk.
        const NEVER_WAITS = 1 << 15;
    }
}

/// A bytevector whose first word is the index of the next byte, as a fixnum.
///
/// The index is here and not in the port so that a dead port's output can still be written.
#[derive(Clone, Copy)]
pub struct Buffer(Bytevector);

impl Buffer {
    pub fn new(capacity: usize) -> Self {
        Self(Bytevector::new(WORD + capacity))
    }

    pub fn holding(text: Text) -> Self {
        Self(utf8::to_bytevector(text.cells(), WORD))
    }

    /// The bytes of a buffer that never moves.
    pub fn pinned(capacity: usize) -> Pinned {
        Pinned::new(WORD + capacity)
    }

    pub fn of(pinned: &Pinned) -> Self {
        Self(pinned.get())
    }

    #[inline]
    pub fn bytes(self) -> Span<u8> {
        self.0.span().part(WORD..)
    }

    #[inline]
    pub fn index(self) -> usize {
        (self.0.words()[0].get() >> hoist_abi::Value::FIXNUM_SHIFT) as usize
    }

    #[inline]
    pub fn set_index(self, index: usize) {
        self.0.words()[0].set(Value::from(index).word().0);
    }
}

impl From<Buffer> for Value {
    fn from(buffer: Buffer) -> Self {
        buffer.0.into()
    }
}

const BUFFER: usize = 0;
/// The limits follow the buffer in this order.
const LIMITS: [Flags; 4] = [
    Flags::TEXTUAL.union(Flags::INPUT),
    Flags::BINARY.union(Flags::INPUT),
    Flags::TEXTUAL.union(Flags::OUTPUT),
    Flags::BINARY.union(Flags::OUTPUT),
];
/// The end of the input in the buffer, or of the room for output.
const END: usize = 5;
const FLAGS: usize = 6;
/// The [`Handle`] of the file, or a pair of the outbox and the device of a custom port, or false.
const FILE: usize = 7;

#[derive(Clone, Copy)]
pub struct Port(Compound);

impl Port {
    /// An open port that may use the whole of `buffer`.
    pub fn new(flags: Flags, buffer: Buffer, file: Option<Handle>) -> Self {
        let flags = flags | Flags::OPEN;
        let mut fields = [Value::FALSE; FILE + 1];
        let end = buffer.bytes().len();
        fields[BUFFER] = buffer.into();
        fields[BUFFER + 1..END].copy_from_slice(&limits(flags, end));
        fields[END] = end.into();
        fields[FLAGS] = Value::fixnum(flags.bits().into());
        fields[FILE] = file.map_or(Value::FALSE, |handle| handle.0.into());
        Self(Compound::new(Kind::Port, &fields))
    }

    /// The value as a port of the given kind, open or not.
    #[inline]
    pub fn of_kind(value: Value, kind: Flags) -> Result<Self> {
        Self::from_value(value)
            .filter(|port| port.is(kind))
            .ok_or_else(|| wrong_kind(value, kind))
    }

    #[inline]
    pub fn open_of_kind(value: Value, kind: Flags) -> Result<Self> {
        let port = Self::of_kind(value, kind)?;
        if port.is(Flags::OPEN) {
            Ok(port)
        } else {
            Err(Error::new("the port is closed", &[value]))
        }
    }

    pub fn flags(self) -> Flags {
        Flags::from_bits_retain(count(self.0.get(FLAGS)) as u32)
    }

    pub fn is(self, flags: Flags) -> bool {
        self.flags().contains(flags)
    }

    #[inline]
    pub fn set(self, changed: Flags, state: bool) {
        let mut flags = self.flags();
        flags.set(changed, state);
        if flags != self.flags() {
            self.0.set(FLAGS, Value::fixnum(flags.bits().into()));
            self.update_limits();
        }
    }

    pub fn file(self) -> Option<Handle> {
        usize::from_value(self.0.get(FILE)).map(Handle)
    }

    pub fn set_custom_parts(self, parts: Value) {
        self.0.set(FILE, parts);
    }

    /// Where the output goes, if this is a custom port.
    pub fn outbox(self) -> Option<Self> {
        Self::from_value(Pair::from_value(self.0.get(FILE))?.car())
    }

    #[inline(always)]
    pub fn buffer(self) -> Buffer {
        Buffer(Bytevector::from_value(self.0.get(BUFFER)).expect("a port has a buffer"))
    }

    /// The part of the buffer that is in use.
    #[inline(always)]
    pub fn window(self) -> Span<u8> {
        self.buffer().bytes().part(..count(self.0.get(END)))
    }

    pub fn set_buffer(self, buffer: Buffer, end: usize) {
        assert!(end <= buffer.bytes().len());
        self.0.set(BUFFER, buffer.into());
        self.0.set(END, end.into());
        self.update_limits();
    }

    /// How many bytes of input are in the buffer.
    pub fn unread(self) -> usize {
        self.window().len() - self.buffer().index()
    }

    /// Moves the index forwards, over bytes that have been read or written.
    #[inline]
    pub fn advance_to(self, index: usize) -> Result<()> {
        let buffer = self.buffer();
        let start = buffer.index();
        buffer.set_index(index);
        if self.is(Flags::RECORDED) {
            transcript::record(&buffer.bytes()[start..index])?;
        }
        Ok(())
    }

    /// Moves the file back over the input that is buffered, if it can be moved.
    pub fn give_back_input(self) {
        let Some(file) = self.file().filter(|it| it.get().utf16.is_none()) else {
            return;
        };
        let (buffer, index) = (self.buffer(), self.buffer().index());
        let unread = (self.window().len() - index) as i64;
        // SAFETY: the call has no preconditions.
        if unread > 0 && unsafe { libc::lseek(file.descriptor(), -unread, libc::SEEK_CUR) } >= 0 {
            file.set_input_end(index);
            self.set_buffer(buffer, index);
        }
    }

    /// The port through which to write to one that has both directions, and so is unbuffered.
    #[cold]
    pub fn output_half(self) -> Self {
        self.give_back_input();
        let buffer = self.file().and_then(Handle::output_buffer);
        let buffer = buffer.unwrap_or_else(|| Buffer::new(0));
        Self::new(self.flags() - Flags::INPUT, buffer, self.file())
    }

    fn update_limits(self) {
        let limits = limits(self.flags(), self.window().len());
        for (field, limit) in (BUFFER + 1..).zip(limits) {
            self.0.set(field, limit);
        }
    }
}

impl Argument for Port {
    const EXPECTED: &'static str = "a port";
    #[inline]
    fn from_value(value: Value) -> Option<Self> {
        Compound::from_value(value)
            .filter(|_| object::kind(value) == Some(Kind::Port))
            .map(Self)
    }
}

returned!(Port: PORT);

impl From<Port> for Value {
    fn from(port: Port) -> Self {
        port.0.into()
    }
}

impl Flags {
    /// The kind of port in words, such as "textual input".
    pub fn adjectives(self) -> String {
        let content = match (self.contains(Self::TEXTUAL), self.contains(Self::BINARY)) {
            (true, false) => "textual ",
            (false, true) => "binary ",
            _ => "",
        };
        let is_input = self.contains(Self::INPUT);
        [content, if is_input { "input" } else { "output" }].concat()
    }
}

fn limits(flags: Flags, end: usize) -> [Value; 4] {
    let is_watched = flags.intersects(Flags::UNBUFFERED | Flags::LINE_BUFFERED | Flags::RECORDED);
    LIMITS.map(|kind| {
        let is_inline = flags.contains(kind | Flags::OPEN) && !is_watched;
        if is_inline { end } else { 0 }.into()
    })
}

#[cold]
fn wrong_kind(value: Value, kind: Flags) -> Error {
    let is_plain = !kind.intersects(Flags::TEXTUAL | Flags::BINARY);
    let article = if is_plain { "an" } else { "a" };
    Error::expected(&format!("{article} {} port", kind.adjectives()), value)
}

/// The number in a field that always holds a non-negative fixnum.
fn count(field: Value) -> usize {
    (field.word().0 >> hoist_abi::Value::FIXNUM_SHIFT) as usize
}
