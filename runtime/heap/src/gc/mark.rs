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
use crate::word::{Word, slots_at};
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

    pub fn live_bytes(&self) -> u64 {
        (self.count_from(0) * WORD) as u64
    }

    /// Covers, and marks, the words that the space has grown by.
    pub fn extend(&mut self, added: Range<usize>) {
        if !added.is_empty() {
            let length = added.end / BLOCK + 1;
            self.blocks.reserve_exact(length - self.blocks.len());
            self.blocks.resize(length, 0);
            self.set(added.start, added.len());
        }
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
            likeness: (Word::FAILED, 0),
        };
        tracer.pending.push(root);
        loop {
            while let Some(pointer) = tracer.pending.pop() {
                if tracer.lacks(pointer) {
                    tracer.follow(pointer);
                }
            }
            let Some(fields) = tracer.remainders.pop() else {
                break;
            };
            let fields = first_batch(fields, tracer.remainders).iter().rev();
            fields.for_each(|field| tracer.consider(field.get()));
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
    /// The first word and the size of the last small object with fields. The next is often alike.
    likeness: (Word, usize),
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

    #[inline(always)]
    fn consider(&mut self, value: Word) {
        if self.lacks(value) {
            self.defer(value);
        }
    }

    /// Marks an object that lacks a mark, and goes on to its first such child. It defers the others.
    #[inline(always)]
    fn follow(&mut self, mut pointer: Word) {
        loop {
            // SAFETY: the pointer comes from a root or a live object.
            let (object, position) = (unsafe { Object::new(pointer) }, position(pointer));
            if self.marks.get(position).is_none() {
                // SAFETY: an object that is in no other space is in the large one.
                if !unsafe { Notes::of(pointer) }.is_marked.replace(true) {
                    self.put_off(object.words());
                }
                return;
            }
            shape::prefetch(pointer.0 + AHEAD);
            shape::prefetch(pointer.0 - AHEAD / 2);
            if let Some((car, cdr)) = object.as_pair() {
                self.marks.set(position, 2);
                pointer = if self.lacks(car) {
                    self.consider(cdr);
                    car
                } else if self.lacks(cdr) {
                    cdr
                } else {
                    return;
                };
                continue;
            }
            let first = object.first().get();
            if first != self.likeness.0 {
                let words = object.words();
                if shape::is_raw_header(first) || words.len() > BATCH {
                    self.marks.set(position, words.len());
                    return self.put_off(words);
                }
                self.likeness = (first, words.len());
                self.consider(first);
            }
            self.marks.set(position, self.likeness.1);
            // SAFETY: the first word decides the size.
            let words = unsafe { slots_at(pointer.address(), self.likeness.1) };
            let mut fields = words[1..].iter().rev().map(Cell::get);
            match fields.find(|&field| self.lacks(field)) {
                Some(last) => pointer = last,
                None => return,
            }
            for field in fields {
                if self.lacks(field) {
                    self.defer(std::mem::replace(&mut pointer, field));
                }
            }
        }
    }

    /// Sees that the contents of a raw or a long object will be traced.
    #[inline(always)]
    fn put_off(&mut self, words: &'static [Cell<Word>]) {
        if shape::is_raw_header(words[0].get()) {
            shape::each_raw_slot(words, |slot| self.consider(slot.get()));
        } else {
            self.remainders.push(words);
        }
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
