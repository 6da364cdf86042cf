//! The old space: one run of objects that grows upwards, and is mapped only as far as it is used.

use std::cell::Cell;
use std::ops::Range;

use hoist_abi::layout::WORD;

use crate::memory::{self, GRANULE, MIDDLE};
use crate::word::{Word, slots};

pub const START: u64 = MIDDLE + GRANULE;

pub struct OldSpace {
    /// The objects from here to the top were made by the runtime since the last collection.
    fresh: u64,
    top: u64,
    /// The top after the last full collection.
    compacted: u64,
    mapped_end: u64,
}

impl OldSpace {
    pub const fn new() -> Self {
        Self {
            fresh: START,
            top: START,
            compacted: START,
            mapped_end: START,
        }
    }

    pub fn size(&self) -> u64 {
        self.top - START
    }

    pub fn top(&self) -> u64 {
        self.top
    }

    /// Ends a collection that has left objects up to `top`.
    pub fn settle(&mut self, top: u64) {
        assert!(top <= self.mapped_end);
        (self.fresh, self.top) = (top, top);
    }

    /// The same for a full collection.
    pub fn settle_compacted(&mut self, top: u64) {
        self.settle(top);
        self.compacted = top;
    }

    /// The positions of the words that have come since the last full collection.
    pub fn recent(&self) -> Range<usize> {
        (self.compacted - START) as usize / WORD..self.size() as usize / WORD
    }

    pub fn words(&self) -> &'static [Cell<Word>] {
        // SAFETY: the space is mapped up to its top.
        unsafe { slots(START..self.top) }
    }

    pub fn fresh_words(&self) -> &'static [Cell<Word>] {
        // SAFETY: as in `words`.
        unsafe { slots(self.fresh..self.top) }
    }

    /// The memory that is mapped above the top.
    pub fn spare(&self) -> u64 {
        self.mapped_end - self.top
    }

    /// Makes sure of this many free bytes above the top, if the budget allows.
    pub fn reserve(&mut self, bytes: u64) -> bool {
        let end = (self.top + bytes).next_multiple_of(GRANULE);
        if end > self.mapped_end {
            if !memory::extend_plainly(self.mapped_end..end) {
                return false;
            }
            // Most programs promote little, and small pages spare them the clearing of a huge one.
            memory::prefer_huge_pages(self.mapped_end.max(START + GRANULE)..end);
            self.mapped_end = end;
        }
        true
    }

    pub fn allocate(&mut self, bytes: u64) -> u64 {
        if !self.reserve(bytes) {
            memory::exhausted();
        }
        self.top += bytes;
        self.top - bytes
    }

    /// Gives back the free memory beyond this many bytes.
    pub fn trim(&mut self, bytes: u64) {
        let end = (self.top + bytes).next_multiple_of(GRANULE);
        if end < self.mapped_end {
            // SAFETY: no object lies above the top.
            unsafe { memory::retract(end..self.mapped_end) };
            self.mapped_end = end;
        }
    }
}
