//! Stack frames in the heap, and the capture of a continuation.
//!
//! A capture moves every frame off the stack, so it costs only the frames made since the last one.
//! They are cut into short chunks, each of which is copied back whole when it is returned to. A
//! chunk never changes, and may be returned to many times.
//!
//! A frame always goes back to the address that it came from. So nothing in it needs adjusting,
//! and it does not matter that Cranelift may keep the address of a stack slot in a register.
//! Often it need not even be copied back: until a collection or a jump makes the original stale,
//! the oldest record on the stack returns into `%capture`, which simply goes on using it.

use std::cell::Cell;
use std::ops::Range;

use hoist_abi::layout::WORD;
use hoist_abi::memory::NURSERY_LIMIT;
use hoist_abi::{Header, Kind, Tag, Value};

use super::stack::{self, BOTTOM, Frame, Record, Stack};
use super::stubs::SAVED_REGISTERS;
use crate::gc::{self, Slot};
use crate::global::Shared;

/// A stack of at most this many bytes becomes a single chunk, which the stub itself makes.
pub const SHALLOW: u64 = 256;
/// A deeper one is cut into chunks that double in size from the first of these to the second.
/// Then a program that keeps capturing near the top copies little, and a deep one wastes little.
const CHUNK_SIZES: (u64, u64) = (96, 3072);

/// The start of a chunk. The frames follow, as they would lie on the stack.
#[repr(C)]
pub struct Chunk {
    header: Value,
    /// The older frames. The last chunk of all has none of its own, and `#f` here.
    pub link: Cell<Value>,
    /// Where the frames begin on the stack. They end where those of the link begin.
    pub start: u64,
    /// The callee-saved registers that the youngest frame expects, if it has been captured.
    pub registers: [u64; SAVED_REGISTERS],
}

/// The chunk that the oldest frame on the stack returns to.
pub static LINK: Shared<Cell<Value>> = Shared(Cell::new(Value::fixnum(0)));

pub fn link() -> Slot {
    &LINK
}

pub fn initialise() {
    LINK.set(Chunk::copy_of(BOTTOM..BOTTOM, Value::FALSE).value());
}

/// The address of the oldest record on the stack.
#[inline(always)]
pub fn stack_bottom() -> u64 {
    Chunk::current().start
}

/// The chunks of the current continuation, youngest first.
pub fn chain() -> impl Iterator<Item = &'static Chunk> {
    std::iter::successors(Some(Chunk::current()), |chunk| {
        let link = chunk.link.get();
        // SAFETY: a link is a chunk or `#f`.
        link.is_pointer().then(|| unsafe { Chunk::at(link) })
    })
}

impl Chunk {
    /// # Safety
    /// `pointer` must point to a chunk.
    unsafe fn at(pointer: Value) -> &'static Self {
        // SAFETY: the caller's promise.
        unsafe { &*(pointer.address() as *const Self) }
    }

    fn current() -> &'static Self {
        // SAFETY: the link is a chunk from start-up on.
        unsafe { Self::at(LINK.get()) }
    }

    /// The chunk, if that is what these words of a raw object are.
    #[inline(always)]
    pub fn from_words(words: &'static [Cell<Value>]) -> Option<&'static Self> {
        let is_chunk = words[0].get().0 as u8 == Kind::Frames.byte();
        // SAFETY: the header says so.
        is_chunk.then(|| unsafe { &*words.as_ptr().cast() })
    }

    /// The header of a chunk with this many bytes of frames.
    pub const fn header(size: usize) -> Value {
        let (kind, length) = (Kind::Frames, (size_of::<Self>() + size) / WORD - 1);
        Header { kind, length }.encode()
    }

    /// A copy of the frames in a range of the stack.
    fn copy_of(frames: Range<u64>, link: Value) -> &'static Self {
        let size = (frames.end - frames.start) as usize;
        let chunk = gc::allocate((size_of::<Self>() + size) / WORD).cast::<Self>();
        // SAFETY: the range is on the stack, and the allocation has room for it.
        unsafe {
            chunk.write(Self {
                header: Self::header(size),
                link: Cell::new(link),
                start: frames.start,
                registers: [0; SAVED_REGISTERS],
            });
            let copy = chunk.add(1).cast::<u8>();
            copy.copy_from_nonoverlapping(frames.start as *const u8, size);
            &*chunk
        }
    }

    fn value(&self) -> Value {
        Value::pointer(std::ptr::from_ref(self) as u64, Tag::Object)
    }

    #[inline(always)]
    pub fn frames(&self) -> impl Iterator<Item = Frame> {
        let words = 1 + (self.header.0 >> Value::PAYLOAD_SHIFT);
        let start = self.value().address() + size_of::<Self>() as u64;
        let end = self.value().address() + words * WORD as u64;
        // SAFETY: the frames fill the rest of the object.
        unsafe { stack::frames(start..end, start.wrapping_sub(self.start)) }
    }

    #[inline(always)]
    pub fn each_slot(&'static self, mut visit: impl FnMut(Slot)) {
        visit(&self.link);
        self.frames().for_each(|frame| frame.each_root(&mut visit));
    }
}

/// Moves a stack that is not empty to the heap, where `%capture` cannot. This is a safepoint,
/// since a loop may allocate in no other way, so it gives back the receiver's new address.
pub extern "C" fn capture(top: &Record, receiver: Value) -> Value {
    LINK.set(cut_into_chunks(Stack::at(top)));
    let emptied = Stack::at(top);
    emptied.distrust_older_frames();
    if vm!(allocation).get() > NURSERY_LIMIT {
        gc::collect_with(emptied, receiver)
    } else {
        receiver
    }
}

fn cut_into_chunks(stack: Stack) -> Value {
    let (mut size, largest) = CHUNK_SIZES;
    let Range {
        mut start,
        end: bottom,
    } = stack.range();
    let youngest = Cell::new(Value::FALSE);
    let mut link = &youngest;
    for frame in stack.frames() {
        frame.callee.return_address.set(frame.return_address());
        let end = frame.pointer;
        if end - start >= size || end == bottom {
            let chunk = Chunk::copy_of(start..end, LINK.get());
            // The chunks are all new, so this store needs no barrier.
            link.set(chunk.value());
            (link, start, size) = (&chunk.link, end, largest.min(size * 2));
        }
    }
    youngest.get()
}
