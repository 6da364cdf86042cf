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

use hoist_abi::Value;
use hoist_abi::layout::WORD;

use super::{growth, stubs};
use crate::gc::Slot;
use crate::global::{Global, Shared};
use crate::image;
use crate::memory::MIDDLE;

/// The address above the stack.
pub const BASE: u64 = MIDDLE;
/// The record of the oldest frame, which returns to the stub that fetches frames from the heap.
pub const BOTTOM: u64 = BASE - size_of::<Record>() as u64;
/// The logarithm of the size of a window.
pub const WINDOW_SHIFT: u32 = 12;

/// For each window, the return address that its watermark stands for.
static DISPLACED: Global<Vec<u64>> = Global::new(Vec::new());
/// The start of that table, for the stub.
pub static DISPLACED_START: Shared<Cell<*const u64>> = Shared(Cell::new(std::ptr::null()));

#[repr(C)]
pub struct Record {
    /// In a chunk, this is where the caller's record will be once the chunk is back on the stack.
    pub caller: Cell<u64>,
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

/// The frames from the record at `start` up to `end`, youngest first. The last one must have been
/// made, or be meant to be put, at the bottom of the stack.
///
/// # Safety
/// The range must be readable. The walk ends early at a record that makes no sense.
#[inline(always)]
pub unsafe fn frames(mut start: u64, end: u64) -> impl Iterator<Item = Frame> {
    let displacement = end.wrapping_sub(BOTTOM);
    std::iter::from_fn(move || {
        // SAFETY: the caller's promise.
        let callee = (start < end).then(|| unsafe { &*(start as *const Record) })?;
        let pointer = callee.caller.get().wrapping_add(displacement);
        (start < pointer && pointer <= end && pointer.is_multiple_of(WORD as u64)).then(|| {
            start = pointer;
            Frame { callee, pointer }
        })
    })
}

/// The frames on the stack while the runtime has control, as the address of the youngest record.
/// Only the stubs make these.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Stack(u64);

impl Stack {
    pub const EMPTY: Self = Self(BOTTOM);

    /// The stack from a frame pointer of interrupted code, which may hold anything.
    pub fn interrupted(pointer: u64) -> Self {
        let is_plausible = growth::is_mapped(pointer) && pointer.is_multiple_of(WORD as u64);
        Self(if is_plausible { pointer } else { BOTTOM })
    }

    pub fn top(self) -> u64 {
        self.0
    }

    pub fn size(self) -> u64 {
        BOTTOM - self.0
    }

    #[inline(always)]
    pub fn frames(self) -> impl Iterator<Item = Frame> {
        // SAFETY: the stack is mapped from its top to its bottom.
        unsafe { frames(self.0, BOTTOM) }
    }

    #[inline(always)]
    pub fn each_root(self, mut visit: impl FnMut(Slot)) {
        self.frames().for_each(|frame| frame.each_root(&mut visit));
    }

    /// Visits the roots that may have changed since the last call, and sets new watermarks.
    #[inline(always)]
    pub fn each_recent_root(self, mut visit: impl FnMut(Slot)) {
        let mut displaced = DISPLACED.get();
        if displaced.len() <= window(self.0) {
            displaced.resize(window(self.0) + 1, 0);
            DISPLACED_START.set(displaced.as_ptr());
        }
        for frame in self.frames().take_while(|frame| !frame.has_watermark()) {
            frame.each_root(&mut visit);
            // Only the oldest record of a window gets one, so no two share an entry. The youngest
            // of all belongs to a routine that must preserve every register.
            let start = frame.start();
            if window(start) != window(frame.pointer) && start != self.0 {
                let watermark = stubs::hoist_watermark as *const () as u64;
                displaced[window(start)] = frame.callee.return_address.replace(watermark);
            }
        }
    }
}
