//! Stack frames in the heap, and the capture of a continuation.
//!
//! A capture moves every frame off the stack, so it costs only the frames made since the last one.
//! They are cut into short chunks, each of which comes back whole, to the bottom of the stack, when
//! it is returned to. Its frame pointers are set for that place in advance, so the stub that
//! fetches it only copies words. A chunk never changes, and may be returned to many times.

use std::cell::Cell;

use hoist_abi::layout::WORD;
use hoist_abi::memory::NURSERY_LIMIT;
use hoist_abi::{Header, Kind, Tag, Value};

use super::stack::{self, BOTTOM, Frame, Record, Stack};
use super::stubs::SAVED_REGISTERS;
use crate::gc::{self, Slot};
use crate::global::Shared;

/// A stack of at most this many bytes becomes a single chunk.
pub const SHALLOW: u64 = 256;
/// A deeper one is cut into chunks that double in size from the first of these to the second.
/// Then a program that keeps capturing near the top copies little, and a deep one wastes little.
const CHUNK_SIZES: (u64, u64) = (96, 3072);

type Registers = [u64; SAVED_REGISTERS];

/// The start of a chunk. The frames follow, as they would lie on the stack.
#[repr(C)]
pub struct Chunk {
    header: Value,
    /// The older frames. The last chunk of all has none of its own, and `#f` here.
    pub link: Cell<Value>,
    /// The size of the frames in this chunk and all older ones.
    pub depth: u64,
    /// The same, with the overhead of the chunks.
    pub footprint: u64,
    /// The callee-saved registers that the youngest frame expects, if it has been captured.
    pub registers: Cell<Registers>,
}

/// The chunk that the oldest frame on the stack returns to.
pub static LINK: Shared<Cell<Value>> = Shared(Cell::new(Value::fixnum(0)));

pub fn link() -> Slot {
    &LINK
}

pub fn initialise() {
    LINK.set(Chunk::allocate(0, 0, 0).value());
}

/// The memory that the continuation takes in the heap.
pub fn footprint() -> u64 {
    Chunk::current().footprint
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

    /// A chunk with room for `size` bytes of frames.
    #[inline(always)]
    fn allocate(size: u64, depth: u64, footprint: u64) -> &'static Self {
        let words = (size_of::<Self>() + size as usize) / WORD;
        let header = Header {
            kind: Kind::Frames,
            length: words - 1,
        };
        let start = gc::allocate(words).cast::<Self>();
        // SAFETY: the allocation is large enough.
        unsafe {
            start.write(Self {
                header: header.encode(),
                link: Cell::new(Value::FALSE),
                depth,
                footprint,
                registers: Cell::new([0; SAVED_REGISTERS]),
            });
            &*start
        }
    }

    /// A copy of the stack's frames from the record at `start` to that at `end`, as a part of the
    /// continuation that goes on to `older`.
    #[inline(always)]
    fn copy_of(start: u64, end: u64, older: &Self) -> &'static Self {
        let depth = BOTTOM - start;
        let footprint = older.footprint + depth + size_of::<Self>() as u64;
        let chunk = Self::allocate(end - start, older.depth + depth, footprint);
        // SAFETY: the range is on the stack, and the chunk has room for it.
        unsafe {
            let frames = chunk.frames_start() as *mut u8;
            frames.copy_from_nonoverlapping(start as *const u8, (end - start) as usize);
        }
        chunk.link.set(older.value());
        chunk
    }

    fn value(&self) -> Value {
        Value::pointer(std::ptr::from_ref(self) as u64, Tag::Object)
    }

    fn frames_start(&self) -> u64 {
        std::ptr::from_ref(self).wrapping_add(1) as u64
    }

    #[inline(always)]
    pub fn frames(&self) -> impl Iterator<Item = Frame> {
        let words = 1 + (self.header.0 >> Value::PAYLOAD_SHIFT);
        let end = self.value().address() + words * WORD as u64;
        // SAFETY: the frames fill the rest of the object.
        unsafe { stack::frames(self.frames_start(), end) }
    }

    #[inline(always)]
    pub fn each_slot(&'static self, mut visit: impl FnMut(Slot)) {
        visit(&self.link);
        self.frames().for_each(|frame| frame.each_root(&mut visit));
    }
}

/// Moves the stack to the heap, for `%capture`. This is a safepoint, since a loop may allocate in
/// no other way, so it gives back the receiver's new address.
pub extern "C" fn capture(stack: Stack, registers: &Registers, receiver: Value) -> Value {
    // An empty stack needs no new chunk, which keeps a loop through `call/cc` in constant space.
    if stack.size() > SHALLOW {
        LINK.set(cut_into_chunks(stack).value());
    } else if stack.size() > 0 {
        LINK.set(Chunk::copy_of(stack.top(), BOTTOM, Chunk::current()).value());
    }
    Chunk::current().registers.set(*registers);
    if vm!(allocation).get() > NURSERY_LIMIT {
        gc::collect_with(Stack::EMPTY, receiver)
    } else {
        receiver
    }
}

#[inline(never)]
fn cut_into_chunks(stack: Stack) -> &'static Chunk {
    let (mut size, largest) = CHUNK_SIZES;
    let mut start = stack.top();
    let youngest = Cell::new(Value::FALSE);
    let mut link = &youngest;
    for frame in stack.frames() {
        frame.callee.return_address.set(frame.return_address());
        let end = frame.pointer;
        if end - start >= size || end == BOTTOM {
            let chunk = Chunk::copy_of(start, end, Chunk::current());
            relocate(chunk, end - start, BOTTOM - end);
            // The chunks are all new, so this store needs no barrier.
            link.set(chunk.value());
            (link, start, size) = (&chunk.link, end, largest.min(size * 2));
        }
    }
    // SAFETY: the stack had a frame, so the loop has made a chunk.
    unsafe { Chunk::at(youngest.get()) }
}

/// Adds `distance` to the frame pointers in a new chunk that holds `size` bytes of frames.
fn relocate(chunk: &Chunk, size: u64, distance: u64) {
    let end = chunk.frames_start() + size;
    let mut pointer = BOTTOM - size;
    while pointer != BOTTOM {
        // SAFETY: this is where the record that will be at `pointer` lies in the chunk.
        let record = unsafe { &*((end - (BOTTOM - pointer)) as *const Record) };
        pointer = record.caller.get() + distance;
        record.caller.set(pointer);
    }
}
