//! The Scheme stack: its growth, continuations and backtraces.
//!
//! The current continuation is the frames on the [`stack`], followed by a chain of [`chunk`]s of
//! frames in the heap. The [`stubs`] move frames between the two.

mod arguments;
mod backtrace;
pub mod chunk;
mod failure;
pub mod growth;
mod stack;

pub mod stubs;

use hoist_abi::{Tag, Value};

pub use chunk::{Chunk, link};
pub use failure::{fatal, fatal_at};
pub use stack::Stack;

use crate::image;

/// The name that a procedure was defined with.
pub fn procedure_name(procedure: Value) -> Option<&'static str> {
    if !procedure.has_tag(Tag::Procedure) {
        return None;
    }
    let code = procedure.address() as usize + hoist_abi::Header::CODE_OFFSET;
    // SAFETY: a closure's header holds the address of its code.
    image::procedure_at(unsafe { *(code as *const u32) }.into())
}
