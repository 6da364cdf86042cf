//! Stack frames in the heap.
//!
//! A capture moves every frame off the stack, so it costs only the frames made since the last one.
//! They are cut into short chunks, each of which is copied back whole when it is returned to. A
//! chunk never changes, and may be returned to many times.
//!
//! ```text
//!     before call/cc     stack: [ a b c d e ]     link -> (end)
//!     after it           stack: [           ]     link -> [ d e ] -> [ a b c ] -> (end)
//!     after a return     stack: [       d e ]     link ------------> [ a b c ] -> (end)
//! ```
//!
//! A frame always goes back to the address that it came from. So nothing in it needs adjusting,
//! and it does not matter that Cranelift may keep the address of a stack slot in a register.
//! Often it need not even be copied back: until a collection or a jump makes the original stale,
//! the oldest record on the stack returns into `%capture`, which simply goes on using it.

use std::cell::Cell;

use hoist_abi::layout::WORD;
use hoist_abi::{Header, Kind, Tag};

use super::frames::{Frame, frames};
use crate::word::{Slot, Word};

/// How many callee-saved registers there are, besides the frame and allocation pointers. The
/// count is rounded up to keep the stack aligned. On x86-64 compiled code relies on none.
pub const SAVED_REGISTERS: usize = if cfg!(target_arch = "x86_64") { 0 } else { 18 };
/// A stack of at most this many bytes becomes a single chunk, which the stub itself makes.
pub const SHALLOW: u64 = 256;

/// The start of a chunk. The frames follow, as they would lie on the stack.
#[repr(C)]
pub struct Chunk {
    pub header: Word,
    /// The older frames. The last chunk of all has none of its own, and `#f` here.
    pub link: Cell<Word>,
    /// Where the frames begin on the stack. They end where those of the link begin.
    pub start: u64,
    /// The callee-saved registers that the youngest frame expects, if it has been captured.
    pub registers: [u64; SAVED_REGISTERS],
}

/// The chunk that the oldest frame on the stack returns to.
#[inline(always)]
pub fn link() -> Slot {
    vm!(link)
}

/// The address of the oldest record on the stack.
#[inline(always)]
pub fn stack_bottom() -> u64 {
    Chunk::current().start
}

/// The chunks of the current continuation, youngest first.
pub fn chain() -> impl Iterator<Item = &'static Chunk> {
    chain_from(Chunk::current())
}

/// The chunks of any continuation.
pub fn chain_from(youngest: &'static Chunk) -> impl Iterator<Item = &'static Chunk> {
    std::iter::successors(Some(youngest), |chunk| {
        let link = chunk.link.get();
        // SAFETY: a link is a chunk or `#f`.
        link.is_pointer().then(|| unsafe { Chunk::at(link) })
    })
}

impl Chunk {
    /// # Safety
    /// `pointer` must point to a chunk.
    pub unsafe fn at(pointer: Word) -> &'static Self {
        // SAFETY: the caller's promise.
        unsafe { &*(pointer.address() as *const Self) }
    }

    fn current() -> &'static Self {
        // SAFETY: the link is a chunk from start-up on.
        unsafe { Self::at(link().get()) }
    }

    /// The chunk, if that is what these words of a raw object are.
    #[inline(always)]
    pub fn from_words(words: &'static [Cell<Word>]) -> Option<&'static Self> {
        let is_chunk = words[0].get().0 as u8 == Kind::Frames.byte();
        // SAFETY: the header says so.
        is_chunk.then(|| unsafe { &*words.as_ptr().cast() })
    }

    /// The header of a chunk with this many bytes of frames.
    pub const fn header(size: usize) -> Word {
        let (kind, length) = (Kind::Frames, (size_of::<Self>() + size) / WORD - 1);
        Header { kind, length }.encode()
    }

    pub fn value(&self) -> Word {
        Word::pointer(std::ptr::from_ref(self) as u64, Tag::Object)
    }

    #[inline(always)]
    pub fn frames(&self) -> impl Iterator<Item = Frame> {
        let words = 1 + (self.header.0 >> Word::PAYLOAD_SHIFT);
        let start = self.value().address() + size_of::<Self>() as u64;
        let end = self.value().address() + words * WORD as u64;
        // SAFETY: the frames fill the rest of the object.
        unsafe { frames(start..end, start.wrapping_sub(self.start)) }
    }

    #[inline(always)]
    pub fn each_slot(&'static self, mut visit: impl FnMut(Slot)) {
        visit(&self.link);
        self.frames().for_each(|frame| frame.each_root(&mut visit));
    }
}
