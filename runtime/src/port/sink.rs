//! Putting bytes and characters into an output port, and making room in its buffer.

use std::cell::Cell;

use hoist_heap::Value;
use hoist_heap::object::{self, Span};

use super::file;
use super::state::{Buffer, Flags, Port};
use crate::error::Result;
use crate::text::utf8::{encode, encode_all, is_ascii, narrow};

/// An output port during one operation, with its index held outside the heap.
pub struct Sink {
    port: Port,
    window: Span<u8>,
    index: usize,
}

impl Sink {
    #[inline]
    fn new(port: Port) -> Self {
        Self {
            port,
            window: port.window(),
            index: port.buffer().index(),
        }
    }

    /// Runs an operation on what must be an open output port for `content`, text or bytes.
    #[inline]
    pub fn with(
        port: Value,
        content: Flags,
        operation: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let mut port = Port::open_of_kind(port, content | Flags::OUTPUT)?;
        if port.is(Flags::UNBUFFERED) {
            if let Some(outbox) = port.outbox() {
                port = outbox;
            } else {
                file::show_standard_output();
                if port.is(Flags::INPUT) {
                    port = port.output_half();
                }
            }
        }
        let mut sink = Self::new(port);
        operation(&mut sink)?;
        let is_due =
            port.is(Flags::UNBUFFERED) || port.is(Flags::LINE_BUFFERED) && sink.ends_line();
        port.advance_to(sink.index)?;
        match port.file() {
            Some(file) if is_due => file.flush(),
            _ => Ok(()),
        }
    }

    /// A sink in which to gather a result of unknown size, within the heap's limit.
    pub fn gathering() -> Self {
        Self::new(Port::new(Flags::OUTPUT, Buffer::new(0), None))
    }

    /// What has been written and not flushed.
    pub fn contents(&self) -> &[Cell<u8>] {
        &self.window[..self.index]
    }

    fn ends_line(&self) -> bool {
        let added = &self.contents()[self.port.buffer().index()..];
        added.iter().any(|byte| byte.get() == b'\n')
    }

    pub fn put_bytes(&mut self, mut bytes: &[Cell<u8>]) -> Result<()> {
        while !bytes.is_empty() {
            let room = self.room(bytes.len())?;
            let (now, later) = bytes.split_at(room.len());
            object::copy(&room, now);
            self.index += now.len();
            bytes = later;
        }
        Ok(())
    }

    pub fn put_slice(&mut self, mut bytes: &[u8]) -> Result<()> {
        while !bytes.is_empty() {
            let room = self.room(bytes.len())?;
            object::write(&room, bytes);
            self.index += room.len();
            bytes = &bytes[room.len()..];
        }
        Ok(())
    }

    #[inline]
    pub fn put_char(&mut self, character: char) -> Result<()> {
        match self
            .window
            .get(self.index..self.index + character.len_utf8())
        {
            Some(room) => self.index += encode(character, room),
            None => self.put_slice(character.encode_utf8(&mut [0; 4]).as_bytes())?,
        }
        Ok(())
    }

    pub fn put_chars(&mut self, mut characters: &[Cell<char>]) -> Result<()> {
        while !characters.is_empty() {
            let room = self.room(characters.len())?;
            let (now, later) = characters.split_at(room.len());
            if is_ascii(now) {
                narrow(now, &room);
                self.index += now.len();
            } else if self.window.len() - self.index >= 4 * now.len() {
                self.index += encode_all(now, &self.window[self.index..]);
            } else {
                now.iter().try_for_each(|c| self.put_char(c.get()))?;
            }
            characters = later;
        }
        Ok(())
    }

    /// Room for at least one and at most `wanted` bytes.
    #[inline]
    fn room(&mut self, wanted: usize) -> Result<Span<u8>> {
        if self.index == self.window.len() {
            self.make_room(wanted)?;
        }
        let room = self.window.part(self.index..);
        Ok(room.part(..wanted.min(room.len())))
    }

    #[cold]
    fn make_room(&mut self, wanted: usize) -> Result<()> {
        self.port.advance_to(self.index)?;
        let capacity = self.window.len();
        let buffer = if let Some(file) = self.port.file() {
            file.flush()?;
            if capacity == 0 && file.is_terminal() {
                self.port.set(Flags::LINE_BUFFERED, true);
            }
            match file::next_capacity(capacity) {
                larger if larger > capacity => file.new_output_buffer(larger),
                _ => self.port.buffer(),
            }
        } else {
            let larger = Buffer::new(capacity + wanted.max(capacity).max(64));
            object::copy(&larger.bytes()[..capacity], &self.window);
            larger.set_index(capacity);
            larger
        };
        self.port.set_buffer(buffer, buffer.bytes().len());
        *self = Self::new(self.port);
        Ok(())
    }
}
