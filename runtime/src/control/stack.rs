//! The frames on the stack, and the watermarks that save a deep stack from being scanned again.
//!
//! Each frame begins with a record of two words: the caller's frame pointer, which is the address
//! of the caller's record, and the return address. The return address says which of the *caller's*
//! words are roots.
//!
//! After a minor collection no frame points into the nursery, and a frame cannot change until it
//! is returned to. So the collection replaces one return address in every window of the stack
//! with that of a stub, which jumps on to the real one. The next collection stops at the first
//! such watermark that is still there.

use std::cell::Cell;
use std::ops::Range;

use hoist_abi::Value;
use hoist_abi::layout::WORD;

use super::{chunk, growth, stubs};
use crate::gc::Slot;
use crate::global::{Global, Shared};
use crate::image;
use crate::memory::MIDDLE;

/// The address above the stack.
pub const BASE: u64 = MIDDLE;
/// The record of the program's first frame.
pub const BOTTOM: u64 = BASE - size_of::<Record>() as u64;
/// The logarithm of the size of a window.
pub const WINDOW_SHIFT: u32 = 12;

/// For each window, the return address that its watermark stands for.
static DISPLACED: Global<Vec<u64>> = Global::new(Vec::new());
/// The start of that table, for the stub.
pub static DISPLACED_START: Shared<Cell<*const u64>> = Shared(Cell::new(std::ptr::null()));

#[repr(C)]
pub struct Record {
    /// An address on the stack, even in a chunk.
    caller: u64,
    pub return_address: Cell<u64>,
}

/// A frame that is waiting for a call to return.
#[derive(Clone, Copy)]
pub struct Frame {
    /// The callee's record.
    pub callee: &'static Record,
    /// The address of the frame's own record.
    pub pointer: u64,
}

fn window(record: u64) -> usize {
    ((BOTTOM - record) >> WINDOW_SHIFT) as usize
}

impl Frame {
    /// The lowest address of the frame, with the callee's record.
    pub fn start(self) -> u64 {
        std::ptr::from_ref(self.callee) as u64
    }

    #[inline(always)]
    fn has_watermark(self) -> bool {
        self.callee.return_address.get() == stubs::hoist_watermark as *const () as u64
    }

    #[inline(always)]
    pub fn return_address(self) -> u64 {
        if self.has_watermark() {
            // SAFETY: the table has an entry for every watermark.
            unsafe { *DISPLACED_START.get().add(window(self.start())) }
        } else {
            self.callee.return_address.get()
        }
    }

    #[inline(always)]
    pub fn each_root(self, visit: &mut impl FnMut(Slot)) {
        for &distance in image::roots(self.return_address()) {
            let address = self.pointer - u64::from(distance) * WORD as u64;
            // SAFETY: the compiler has described this frame.
            visit(unsafe { &*(address as *const Cell<Value>) });
        }
    }
}

/// The frames in a range that begins with a record, youngest first. `displacement` is the distance
/// from their place on the stack.
///
/// # Safety
/// The range must be readable. The walk ends early at a record that makes no sense.
#[inline(always)]
pub unsafe fn frames(range: Range<u64>, displacement: u64) -> impl Iterator<Item = Frame> {
    let Range { mut start, end } = range;
    std::iter::from_fn(move || {
        // SAFETY: the caller's promise.
        let callee = (start < end).then(|| unsafe { &*(start as *const Record) })?;
        let pointer = callee.caller.wrapping_add(displacement);
        (start < pointer && pointer <= end && pointer.is_multiple_of(WORD as u64)).then(|| {
            start = pointer;
            Frame { callee, pointer }
        })
    })
}

/// The frames on the stack while the runtime has control.
#[derive(Clone, Copy)]
pub struct Stack {
    /// The youngest record.
    top: u64,
    /// The oldest, which returns to the stub that fetches frames from the heap.
    bottom: u64,
}

impl Stack {
    /// The stack from the record of a stub that has called the runtime.
    #[inline(always)]
    pub(super) fn at(record: &Record) -> Self {
        Self {
            top: std::ptr::from_ref(record) as u64,
            bottom: chunk::stack_bottom(),
        }
    }

    /// The stack from a frame pointer of interrupted code, which may hold anything.
    pub(super) fn interrupted(pointer: u64) -> Self {
        let bottom = chunk::stack_bottom();
        let is_plausible =
            growth::is_mapped(pointer) && pointer < bottom && pointer.is_multiple_of(WORD as u64);
        let top = if is_plausible { pointer } else { bottom };
        Self { top, bottom }
    }

    /// Makes a return from the oldest frame fetch its caller from the heap, rather than use what
    /// a capture has left on the stack.
    pub fn distrust_older_frames(self) {
        // SAFETY: there is always a record at the bottom.
        let bottom = unsafe { &*(self.bottom as *const Record) };
        bottom
            .return_address
            .set(stubs::hoist_underflow as *const () as u64);
    }

    pub fn range(self) -> Range<u64> {
        self.top..self.bottom
    }

    pub fn size(self) -> u64 {
        self.bottom - self.top
    }

    #[inline(always)]
    pub fn frames(self) -> impl Iterator<Item = Frame> {
        // SAFETY: the stack is mapped from its top to its bottom.
        unsafe { frames(self.range(), 0) }
    }

    #[inline(always)]
    pub fn each_root(self, mut visit: impl FnMut(Slot)) {
        self.frames().for_each(|frame| frame.each_root(&mut visit));
    }

    /// Visits the roots that may have changed since the last call, and sets new watermarks.
    #[inline(always)]
    pub fn each_recent_root(self, mut visit: impl FnMut(Slot)) {
        let mut displaced = DISPLACED.get();
        if displaced.len() <= window(self.top) {
            displaced.resize(window(self.top) + 1, 0);
            DISPLACED_START.set(displaced.as_ptr());
        }
        for frame in self.frames().take_while(|frame| !frame.has_watermark()) {
            frame.each_root(&mut visit);
            // Only the oldest record of a window gets one, so no two share an entry. The youngest
            // of all belongs to a routine that must preserve every register, and a shallow stack
            // is captured without a look at its frames.
            let start = frame.start();
            if window(start) != window(frame.pointer)
                && start != self.top
                && self.bottom - start > chunk::SHALLOW
            {
                let watermark = stubs::hoist_watermark as *const () as u64;
                displaced[window(start)] = frame.callee.return_address.replace(watermark);
            }
        }
    }
}
