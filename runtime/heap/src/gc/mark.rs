//! The first half of a full collection: finding what is live.
//!
//! The marks are on the side, one bit for every word of a live object in the old space. They alone
//! tell the compactor where the objects are and where they go.

use std::cell::Cell;
use std::ops::Range;

use hoist_abi::layout::WORD;

use super::large::Notes;
use super::old;
use super::shape::{self, AHEAD, BATCH, Object};
use super::worklist::Worklist;
use crate::word::Word;
use crate::{image, memory};

/// The number of words whose marks share a word.
pub const BLOCK: usize = u64::BITS as usize;

/// The position in the old space of the word at an address. It is out of range for other spaces.
#[inline(always)]
pub fn position(pointer: Word) -> usize {
    pointer.0.wrapping_sub(old::START) as usize / WORD
}

#[derive(Default)]
pub struct Marks {
    pub blocks: Vec<u64>,
}

impl Marks {
    /// No marks yet, for a space of this many words.
    pub fn new(words: usize) -> Self {
        // The extra block ends the last run.
        let blocks = vec![0; words / BLOCK + 1];
        memory::prefer_huge_pages_for(&blocks);
        Self { blocks }
    }

    /// Whether a word is marked. `None` is for a position out of range.
    #[inline(always)]
    pub fn get(&self, position: usize) -> Option<bool> {
        Some(self.blocks.get(position / BLOCK)? >> (position % BLOCK) & 1 == 1)
    }

    /// Whether a value is an object that may still need a mark.
    #[inline(always)]
    fn lacks(&self, value: Word, immortal: &Range<u64>) -> bool {
        value.is_pointer()
            && match self.get(position(value)) {
                Some(is_marked) => !is_marked,
                None => value.0.wrapping_sub(immortal.start) >= immortal.end - immortal.start,
            }
    }

    #[inline(always)]
    pub fn set(&mut self, start: usize, count: usize) {
        let (first, offset) = (start / BLOCK, start % BLOCK);
        if offset + count <= BLOCK {
            self.blocks[first] |= u64::MAX >> (BLOCK - count) << offset;
        } else {
            let end = start + count;
            self.blocks[first] |= u64::MAX << offset;
            self.blocks[first + 1..end / BLOCK].fill(u64::MAX);
            self.blocks[end / BLOCK] |= !(u64::MAX << (end % BLOCK));
        }
    }

    /// The first position from `from` on whose mark is `is_marked`.
    #[inline(always)]
    fn next(&self, from: usize, is_marked: bool) -> Option<usize> {
        let flip = if is_marked { 0 } else { u64::MAX };
        let mut index = from / BLOCK;
        let mut bits = (self.blocks.get(index)? ^ flip) & u64::MAX << (from % BLOCK);
        while bits == 0 {
            index += 1;
            bits = self.blocks.get(index)? ^ flip;
        }
        Some(index * BLOCK + bits.trailing_zeros() as usize)
    }

    /// About how many words are marked from a position on.
    pub fn count_from(&self, position: usize) -> usize {
        let blocks = self.blocks.iter().skip(position / BLOCK);
        blocks.map(|block| block.count_ones() as usize).sum()
    }

    /// The longest runs of live words, in order.
    #[inline(always)]
    pub fn runs(&self) -> impl Iterator<Item = Range<usize>> {
        let mut end = 0;
        std::iter::from_fn(move || {
            let start = self.next(end, true)?;
            end = self.next(start, false)?;
            Some(start..end)
        })
    }

    /// Marks one object, and gives its words.
    ///
    /// # Safety
    /// `object` must be in the old space or the large one.
    pub unsafe fn mark(&mut self, object: Word) -> &'static [Cell<Word>] {
        // SAFETY: the caller's promise.
        let words = unsafe { Object::new(object) }.words();
        match self.get(position(object)) {
            Some(_) => self.set(position(object), words.len()),
            // SAFETY: the object is not in the old space.
            None => unsafe { Notes::of(object) }.is_marked.set(true),
        }
        words
    }

    /// Whether an object outside the nursery was reached.
    pub fn is_live(&self, object: Word) -> bool {
        match self.get(position(object)) {
            Some(is_marked) => is_marked,
            None if image::immortal().contains(&object.0) => true,
            // SAFETY: an object that is in no other space is in the large one.
            None => unsafe { Notes::of(object) }.is_marked.get(),
        }
    }
}

#[derive(Default)]
pub struct Marker {
    marks: Marks,
    immortal: Range<u64>,
    pending: Worklist<Word>,
    /// What is left of long vectors, which are taken in batches to keep `pending` short.
    remainders: Vec<&'static [Cell<Word>]>,
}

impl Marker {
    pub fn new(old_words: usize) -> Self {
        Self {
            marks: Marks::new(old_words),
            immortal: image::immortal(),
            ..Self::default()
        }
    }

    pub fn finish(self) -> Marks {
        self.marks
    }

    /// Marks all that can be reached from a root. The nursery must be empty.
    #[inline(always)]
    pub fn visit(&mut self, root: Word) {
        if self.marks.lacks(root, &self.immortal) {
            self.trace(root);
        }
    }

    #[inline(never)]
    fn trace(&mut self, root: Word) {
        let mut tracer = Tracer {
            marks: std::mem::take(&mut self.marks),
            immortal: self.immortal.clone(),
            pending: std::mem::take(&mut self.pending),
            remainders: &mut self.remainders,
        };
        let mut next = Some(root);
        loop {
            while let Some(pointer) = next {
                next = tracer.scan(pointer).or_else(|| tracer.pending.pop());
            }
            match tracer.remainders.pop() {
                Some(fields) => next = tracer.scan_fields(fields),
                None => break,
            }
        }
        (self.marks, self.pending) = (tracer.marks, tracer.pending);
    }
}

/// The marker's state as a local variable, which stays in registers.
struct Tracer<'a> {
    marks: Marks,
    immortal: Range<u64>,
    pending: Worklist<Word>,
    remainders: &'a mut Vec<&'static [Cell<Word>]>,
}

impl Tracer<'_> {
    #[inline(always)]
    fn lacks(&self, value: Word) -> bool {
        self.marks.lacks(value, &self.immortal)
    }

    #[inline(always)]
    fn defer(&mut self, pointer: Word) {
        shape::prefetch(pointer.0);
        self.pending.push(pointer);
    }

    /// Marks an object. Gives the first of its children that has no mark, and defers the others.
    #[inline(always)]
    fn scan(&mut self, mut pointer: Word) -> Option<Word> {
        match self.marks.get(position(pointer)) {
            Some(true) => return None,
            Some(false) => {}
            None => {
                // SAFETY: an object that is in no other space is in the large one.
                let notes = unsafe { Notes::of(pointer) };
                if notes.is_marked.replace(true) {
                    return None;
                }
                // SAFETY: the pointer comes from a root or a live object.
                return self.scan_contents(unsafe { Object::new(pointer) }.words());
            }
        }
        loop {
            shape::prefetch(pointer.0 + AHEAD);
            shape::prefetch(pointer.0 - AHEAD / 2);
            // SAFETY: the pointer comes from a root or a live object.
            let object = unsafe { Object::new(pointer) };
            let Some((car, cdr)) = object.as_pair() else {
                let words = object.words();
                self.marks.set(position(pointer), words.len());
                return self.scan_contents(words);
            };
            self.marks.set(position(pointer), 2);
            pointer = if self.lacks(car) {
                if self.lacks(cdr) {
                    self.defer(cdr);
                }
                car
            } else if self.lacks(cdr) {
                cdr
            } else {
                return None;
            };
            if self.marks.get(position(pointer)).is_none() {
                return Some(pointer);
            }
        }
    }

    #[inline(always)]
    fn scan_contents(&mut self, words: &'static [Cell<Word>]) -> Option<Word> {
        if !shape::is_raw_header(words[0].get()) {
            return self.scan_fields(words);
        }
        shape::each_raw_slot(words, |slot| {
            if self.lacks(slot.get()) {
                self.defer(slot.get());
            }
        });
        None
    }

    #[inline(always)]
    fn scan_fields(&mut self, mut fields: &'static [Cell<Word>]) -> Option<Word> {
        if fields.len() > BATCH {
            fields = first_batch(fields, self.remainders);
        }
        let mut first = Word::fixnum(0);
        for field in fields.iter().rev().map(Cell::get) {
            if self.lacks(field) {
                if first.is_pointer() {
                    self.defer(first);
                }
                first = field;
            }
        }
        first.is_pointer().then_some(first)
    }
}

/// The first batch of a long vector's fields that has a pointer. Those after it are put off.
#[inline(never)]
fn first_batch(
    fields: &'static [Cell<Word>],
    remainders: &mut Vec<&'static [Cell<Word>]>,
) -> &'static [Cell<Word>] {
    let mut batches = fields.chunks(BATCH).enumerate();
    let Some((index, batch)) = batches.find(|(_, batch)| shape::has_pointer(batch)) else {
        return &[];
    };
    remainders.push(&fields[index * BATCH + batch.len()..]);
    batch
}
