//! The second half of a full collection: sliding the live objects together, in their order.
//!
//! An object's new address follows from counting the marks below it, so one pass both updates and
//! moves (Kermany and Petrank, "The Compressor"). The bottom of the space, as far as it holds
//! little garbage, stays where it is. While a heap only grows that is all of it, and marking is
//! the whole cost.

use std::cell::Cell;
use std::ops::Range;

use hoist_abi::layout::WORD;

use super::mark::{BLOCK, Marks, position};
use super::old;
use super::shape;
use crate::memory;
use crate::word::{Slot, Word, copy};

/// One word in this many may be garbage in the part that stays.
const TOLERANCE: usize = 16;
const CACHE_LINE: usize = 64;
/// The words that are tried at once: two cache lines.
const GROUP: usize = 16;
/// After a group has failed, this many words go one by one. Where pointers are scattered, that
/// keeps the failed tries to a small part of the work.
const STRETCH: usize = 128;

pub struct Compaction {
    marks: Marks,
    /// The first block whose objects move.
    first: usize,
    /// For that block and each later one, the new position of its first live word.
    positions: Vec<usize>,
    /// The number of words after compaction.
    size: usize,
}

impl Compaction {
    /// Plans for a space of `size` words. The first `pinned` stay where they are. If `is_thorough`,
    /// no other garbage is left in place. Moving anything means a scan of `others` more words.
    pub fn plan(
        marks: Marks,
        size: usize,
        pinned: usize,
        others: usize,
        is_thorough: bool,
    ) -> Self {
        let dense = if is_thorough {
            0
        } else {
            dense_blocks(&marks.blocks, others)
        };
        let first = dense.max(pinned.div_ceil(BLOCK));
        let mut end = first * BLOCK;
        let place = |block: &u64| {
            let start = end;
            end += block.count_ones() as usize;
            start
        };
        let mut positions = Vec::with_capacity(marks.blocks.len() - first);
        memory::prefer_huge_pages_for(positions.spare_capacity_mut());
        positions.extend(marks.blocks[first..].iter().map(place));
        Self {
            positions,
            marks,
            first,
            size: end.min(size),
        }
    }

    pub fn moves_nothing(&self) -> bool {
        self.positions.is_empty()
    }

    /// The address after the last object, once they have moved.
    pub fn top(&self) -> u64 {
        old::START + (self.size * WORD) as u64
    }

    /// Where a live word goes, if it is in the part that moves.
    #[inline(always)]
    fn destination(&self, position: usize) -> Option<usize> {
        let base = self
            .positions
            .get((position / BLOCK).wrapping_sub(self.first))?;
        let below = self.marks.blocks[position / BLOCK] & !(u64::MAX << (position % BLOCK));
        Some(base + below.count_ones() as usize)
    }

    /// The new address of a live value, if it moves.
    #[inline(always)]
    pub fn relocate(&self, value: Word) -> Option<Word> {
        if !value.is_pointer() {
            return None;
        }
        let distance = position(value) - self.destination(position(value))?;
        Some(Word(value.0 - (distance * WORD) as u64))
    }

    /// Points a slot at the new address of its object. It must not be done twice.
    #[inline(always)]
    pub fn update(&self, slot: Slot) {
        if let Some(moved) = self.relocate(slot.get()) {
            slot.set(moved);
        }
    }

    /// Updates and moves the objects of the old space.
    pub fn slide(&self, space: &'static [Cell<Word>]) {
        // The baseline x86-64 can neither count bits nor compare several words at once.
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt") {
            #[target_feature(enable = "avx2,popcnt")]
            fn widely(compaction: &Compaction, space: &'static [Cell<Word>]) {
                compaction.slide_runs(space);
            }
            // SAFETY: the processor has the instructions.
            return unsafe { widely(self, space) };
        }
        self.slide_runs(space);
    }

    #[inline(always)]
    fn slide_runs(&self, space: &'static [Cell<Word>]) {
        let moving = addresses(&space[space.len().min(self.first * BLOCK)..]);
        for run in self.marks.runs() {
            let start = self.destination(run.start).unwrap_or(run.start);
            let (to, from) = (&space[start..start + run.len()], &space[run]);
            let mut done = 0;
            while done < from.len() {
                done += shift_groups(&to[done..], &from[done..], &addresses(from), &moving);
                done += self.move_stretch(&to[done..], &from[done..]);
            }
        }
    }

    /// Moves some words one by one, and raw objects whole, and counts the words.
    #[inline(always)]
    fn move_stretch(&self, to: &[Cell<Word>], from: &'static [Cell<Word>]) -> usize {
        prefetch_beyond(to, from, STRETCH);
        let (mut done, end) = (0, from.len().min(STRETCH));
        while done < end {
            let word = from[done].get();
            if shape::is_raw_header(word) {
                let object = &from[done..][..shape::headed_size(word)];
                shape::each_raw_slot(object, |slot| self.update(slot));
                done += object.len();
            } else {
                self.update(&from[done]);
                done += 1;
            }
        }
        if to.as_ptr() != from.as_ptr() {
            copy(&to[..done], &from[..done]);
        }
        done
    }
}

/// Starts to load the words that are to be moved some way after these, and their places.
#[inline(always)]
fn prefetch_beyond(to: &[Cell<Word>], from: &[Cell<Word>], count: usize) {
    for offset in (0..from.len().min(count) * WORD).step_by(CACHE_LINE) {
        for start in [from.as_ptr(), to.as_ptr()] {
            shape::prefetch(start as u64 + shape::AHEAD + offset as u64);
        }
    }
}

fn addresses(words: &[Cell<Word>]) -> Range<u64> {
    words.as_ptr_range().start as u64..words.as_ptr_range().end as u64
}

/// Moves groups of words for as long as they need no look at the marks, and counts the words.
///
/// All of a `run` moves by one distance, and most pointers stay within their run, since it was
/// laid out depth first. Others are harmless unless they point into the part that is `moving`.
#[inline(always)]
fn shift_groups(
    to: &[Cell<Word>],
    from: &[Cell<Word>],
    run: &Range<u64>,
    moving: &Range<u64>,
) -> usize {
    let distance = from.as_ptr() as u64 - to.as_ptr() as u64;
    // Each truth is a sign bit, so that a group takes a few vector instructions and no branch.
    let points_into = |range: &Range<u64>, Word(word)| {
        word << 63 & !word.wrapping_sub(range.start) & word.wrapping_sub(range.end)
    };
    let is_awkward =
        |word| shape::raw_header_sign(word) | points_into(moving, word) & !points_into(run, word);
    let groups = to
        .as_chunks::<GROUP>()
        .0
        .iter()
        .zip(from.as_chunks::<GROUP>().0);
    let mut count = 0;
    for (to, from) in groups {
        prefetch_beyond(to, from, GROUP);
        let words = from.each_ref().map(Cell::get);
        if words.iter().fold(0, |found, &it| found | is_awkward(it)) >> 63 == 1 {
            break;
        }
        if distance != 0 {
            for (slot, word) in to.iter().zip(words) {
                let is_inside = (points_into(run, word).cast_signed() >> 63).cast_unsigned();
                slot.set(Word(word.0 - (distance & is_inside)));
            }
        }
        count += GROUP;
    }
    count
}

/// The length of the longest prefix that is dense enough to stay.
fn dense_blocks(blocks: &[u64], others: usize) -> usize {
    let (mut garbage, mut dense) = (0, 0);
    for (index, block) in blocks.iter().enumerate() {
        garbage += block.count_zeros() as usize;
        // Ending a prefix with garbage would save no work, unless it is the whole space.
        if *block == u64::MAX && garbage * TOLERANCE <= (index + 1) * BLOCK {
            dense = index + 1;
        }
    }
    let is_negligible = garbage * TOLERANCE <= blocks.len() * BLOCK + others;
    if is_negligible { blocks.len() } else { dense }
}
