//! The assembly routines, and the constants that they are assembled with.
//!
//! `hoist_abi::stubs` describes those that compiled code calls. Each target's file has the same
//! routines in the same order.

use std::mem::offset_of;

use hoist_abi::foreign::frame;
use hoist_abi::layout::WORD;
use hoist_abi::memory::{NURSERY_LIMIT, STATIC_START, VmState};
use hoist_abi::{Header, Tag};

use super::capture::capture;
use super::foreign::refuse_callback;
use super::uncaught;
use crate::gc;
use crate::stack::Stack;
use crate::stack::chunk::{self, Chunk};
use crate::stack::frames::{self, Record};
use crate::word::Word;

unsafe extern "C" {
    /// Switches to the Scheme stack, and calls the program.
    pub fn hoist_enter(main: u64) -> !;
    /// Empties the Scheme stack, and calls the code of a thunk.
    pub fn hoist_restart(code: u64, closure: Word) -> !;
}

extern "C" fn collect(top: &Record) {
    gc::collect(Stack::at(top));
}

/// The offset of a chunk's field from a tagged pointer.
const fn field(offset: usize) -> isize {
    offset as isize - Tag::Object as isize
}

macro_rules! assemble {
    ($file:literal, $foreign:literal $(, $name:ident = $value:expr)*) => {
        std::arch::global_asm!(
            include_str!("routine.s"),
            include_str!($file),
            include_str!($foreign),
            state = const STATIC_START,
            allocation = const offset_of!(VmState, allocation),
            remembered_next = const offset_of!(VmState, remembered_next),
            remembered_end = const offset_of!(VmState, remembered_end),
            c_stack = const offset_of!(VmState, c_stack),
            c_function = const offset_of!(VmState, c_function),
            c_caller = const offset_of!(VmState, c_caller),
            dispatcher = const offset_of!(VmState, dispatcher),
            thread = const offset_of!(VmState, thread),
            frame_integers = const frame::INTEGERS,
            frame_saved = const frame::SAVED,
            frame_stack = const frame::STACK,
            refuse_callback = sym refuse_callback,
            filter = sym gc::FILTER,
            filter_mask = const (gc::FILTER_SIZE - 1) * WORD,
            base = const frames::BASE,
            window_shift = const frames::WINDOW_SHIFT,
            displaced = const offset_of!(VmState, displaced),
            link = const offset_of!(VmState, link),
            chunk_link = const field(offset_of!(Chunk, link)),
            chunk_start = const field(offset_of!(Chunk, start)),
            $($name = const $value,)*
            chunk_frames = const field(size_of::<Chunk>()),
            object_tag = const Tag::Object as u8,
            empty_header = const Chunk::header(0).0,
            header_per_byte = const (Chunk::header(WORD).0 - Chunk::header(0).0) / WORD as u64,
            shallow = const chunk::SHALLOW,
            nursery_limit = const NURSERY_LIMIT,
            code = const Header::CODE_OFFSET - Tag::Procedure as usize,
            one = const Word::fixnum(1).0,
            collect = sym collect,
            drain_buffer = sym gc::drain_buffer,
            capture = sym capture,
            uncaught = sym uncaught,
        );
    };
}

#[cfg(target_arch = "x86_64")]
assemble!("x86_64.s", "foreign_x86_64.s");
#[cfg(target_arch = "aarch64")]
assemble!(
    "aarch64.s",
    "foreign_aarch64.s",
    chunk_registers = field(offset_of!(Chunk, registers))
);
