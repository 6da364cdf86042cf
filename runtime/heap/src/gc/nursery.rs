//! The nursery, and the copying of its survivors to the old space.
//!
//! The copy is depth first, so a structure lies in the order in which programs, and the marker,
//! most often walk it.

use std::cell::Cell;
use std::ops::Range;

use hoist_abi::layout::WORD;
use hoist_abi::memory::{MAX_RUN, NURSERY_LIMIT};

use super::is_young;
use super::shape::{self, Object};
use super::worklist::Worklist;
use crate::memory::{self, GRANULE};
use crate::word::{self, Slot, Word, slots, slots_at};

/// The first nursery is small, so that a short program touches little memory.
const FIRST_SIZE: u64 = 256 << 10;
/// What stress mode fills dead memory with: a pointer that faults when it is followed.
pub const POISON: Word = Word(0xdead_dead_dead_dea1);

pub struct Nursery {
    /// The address of the first object. The end is fixed, since compiled code compares with it.
    start: u64,
    /// How much is charged to the budget. That much is mapped, and at least one granule,
    /// which has small pages until the nursery first needs all of it.
    charged: u64,
}

impl Nursery {
    pub const fn new() -> Self {
        Self {
            start: NURSERY_LIMIT - FIRST_SIZE,
            charged: 0,
        }
    }

    pub fn size(&self) -> u64 {
        NURSERY_LIMIT.saturating_sub(self.start)
    }

    pub fn used(&self) -> Range<u64> {
        self.start..vm!(allocation).get()
    }

    /// Changes the size of an empty nursery to a power of two, if the budget allows.
    pub fn resize(&mut self, size: u64) {
        let (first, mapped) = (size.min(GRANULE), self.charged.max(GRANULE));
        if first > self.charged {
            if !memory::charge(first - self.charged) {
                return;
            }
            self.charged = first;
            if first == GRANULE {
                // SAFETY: the nursery is empty. Its small pages must go to make way for a huge one.
                unsafe { memory::discard(last(GRANULE)) };
                memory::prefer_huge_pages(last(GRANULE));
            }
        }
        let kept = size.max(GRANULE);
        if kept < mapped {
            // SAFETY: the nursery is empty.
            unsafe { memory::retract(last(mapped).start..last(kept).start) };
            self.charged = kept;
        } else if kept > mapped {
            if !memory::extend(last(kept).start..last(mapped).start) {
                return;
            }
            self.charged = kept;
        }
        self.start = last(size).start;
    }

    pub fn restart(&self) {
        vm!(allocation).set(self.start);
    }

    /// Goes on allocating above the limit, so that every safepoint collects. Addresses are not
    /// reused at once, so that a stale pointer finds poison.
    pub fn restart_under_stress(&mut self) {
        let (used, first) = (self.used(), NURSERY_LIMIT + WORD as u64);
        if used.start >= first {
            // SAFETY: the range is in the nursery.
            let dead = unsafe { slots(used.clone()) };
            for slot in dead {
                slot.set(POISON);
            }
        }
        let has_room = (first..first + MAX_RUN as u64).contains(&used.end);
        self.start = if has_room { used.end } else { first };
        self.restart();
    }
}

/// The addresses of a nursery of this size.
fn last(size: u64) -> Range<u64> {
    NURSERY_LIMIT - size..NURSERY_LIMIT
}

/// One emptying of the nursery.
pub struct Evacuation {
    /// Where the next copy goes.
    top: u64,
    /// Slots of copies that still point into the nursery.
    pending: Worklist<Slot>,
}

impl Evacuation {
    /// # Safety
    /// There must be free memory at `top` for everything in the nursery.
    pub unsafe fn new(top: u64) -> Self {
        Self {
            top,
            pending: Worklist::default(),
        }
    }

    /// The address after the last copy.
    pub fn top(&self) -> u64 {
        self.top
    }

    /// Copies all the young objects that can be reached from a root.
    #[inline(always)]
    pub fn visit(&mut self, root: Slot) {
        if is_young(root.get()) {
            self.evacuate(root);
        }
    }

    #[inline(never)]
    fn evacuate(&mut self, mut slot: Slot) {
        let (mut top, mut pending) = (self.top, std::mem::take(&mut self.pending));
        let mut claim = |words: usize| {
            let start = top;
            top += (words * WORD) as u64;
            // SAFETY: there is room for every young object, and each is copied once.
            unsafe { slots_at(start, words) }
        };
        loop {
            let pointer = slot.get();
            // SAFETY: the slot is a root or part of a live object, and holds a young pointer.
            let object = unsafe { Object::new(pointer) };
            shape::prefetch(pointer.0 - shape::NEARBY);
            shape::prefetch(pointer.0 + shape::NEARBY);
            let forward = |copy: &[Cell<Word>]| {
                let moved = Word(copy.as_ptr() as u64 | pointer.0 & Word::TAG_MASK);
                object.forward_to(moved);
                slot.set(moved);
            };
            if let Some(moved) = object.forwarded() {
                slot.set(moved);
            } else if let Some((car, cdr)) = object.as_pair() {
                let copy = claim(2);
                copy[0].set(car);
                copy[1].set(cdr);
                forward(copy);
                if is_young(car) {
                    if is_young(cdr) {
                        shape::prefetch(cdr.0);
                        pending.push(&copy[1]);
                    }
                    slot = &copy[0];
                    continue;
                } else if is_young(cdr) {
                    slot = &copy[1];
                    continue;
                }
            } else {
                let words = object.words();
                let copy = claim(words.len());
                let first = copy_object(words, copy, &mut pending);
                forward(copy);
                if let Some(first) = first {
                    slot = first;
                    continue;
                }
            }
            match pending.pop() {
                Some(next) => slot = next,
                None => break,
            }
        }
        (self.top, self.pending) = (top, pending);
    }
}

/// Gives the copy's first slot that points into the nursery, and adds the others to `pending`.
#[inline(always)]
fn copy_object(
    from: &[Cell<Word>],
    to: &'static [Cell<Word>],
    pending: &mut Worklist<Slot>,
) -> Option<Slot> {
    let mut first = None;
    let mut defer = |slot: Slot| {
        if is_young(slot.get())
            && let Some(later) = first.replace(slot)
        {
            shape::prefetch(later.get().0);
            pending.push(later);
        }
    };
    if shape::is_raw_header(from[0].get()) {
        word::copy(to, from);
        shape::each_raw_slot(to, defer);
    } else {
        for (to, from) in to.iter().zip(from).rev() {
            to.set(from.get());
            defer(to);
        }
    }
    first
}
