//! How the collector finds the size of an object, and the pointers in it.
//!
//! Pairs have no header, so a stretch of memory cannot be parsed into objects. It need not be:
//! every word is a value, except for those that follow the header of a raw object, and no value
//! looks like such a header.

use std::cell::Cell;

use hoist_abi::layout::record_type;
use hoist_abi::{Header, Kind, Tag};

use crate::stack::chunk::Chunk;
use crate::word::{Slot, Word, slots_at};

/// The fields of a long vector are taken this many at a time.
pub const BATCH: usize = 64;

#[inline(always)]
pub fn is_raw_header(word: Word) -> bool {
    (word.0 & 0xff >= Kind::Frames.byte().into()) & (word.0 & Word::TAG_MASK == Kind::TAG.into())
}

/// The same truth in the top bit, for loops that are to be vectorised.
#[inline(always)]
pub fn raw_header_sign(Word(word): Word) -> u64 {
    let has_tag = (word & Word::TAG_MASK ^ u64::from(Kind::TAG)).wrapping_sub(1);
    has_tag & !(word & 0xff).wrapping_sub(Kind::Frames.byte().into())
}

#[inline(always)]
pub fn headed_size(first: Word) -> usize {
    // Strings are the commonest, and a known kind needs no tables.
    if first.0 as u8 == Kind::String.byte() {
        let length = (first.0 >> Word::PAYLOAD_SHIFT) as usize;
        return Header {
            kind: Kind::String,
            length,
        }
        .words();
    }
    Header::decode(first).map_or(1, Header::words)
}

/// Objects that are linked were mostly made together, so memory this far away is worth fetching.
pub const NEARBY: u64 = 256;
/// A pass over the old space fetches this far ahead, since it finds nothing in the cache.
pub const AHEAD: u64 = 4096;

/// Starts to load the memory at an address, which need not be valid.
#[inline(always)]
pub fn prefetch(address: u64) {
    // SAFETY: a prefetch is only a hint, and never faults.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address as _);
        #[cfg(target_arch = "aarch64")]
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly));
    }
}

/// An object that the collector has reached.
#[derive(Clone, Copy)]
pub struct Object(Word);

impl Object {
    /// # Safety
    /// `pointer` must point to an object, as every pointer in a root or a live object does.
    #[inline(always)]
    pub unsafe fn new(pointer: Word) -> Self {
        Self(pointer)
    }

    #[inline(always)]
    fn prefix(self, words: usize) -> &'static [Cell<Word>] {
        // SAFETY: the methods below ask for no more words than the object has.
        unsafe { slots_at(self.0.address(), words) }
    }

    #[inline(always)]
    pub fn first(self) -> Slot {
        &self.prefix(1)[0]
    }

    /// The car and the cdr, if this is a pair.
    #[inline(always)]
    pub fn as_pair(self) -> Option<(Word, Word)> {
        self.0.has_tag(Tag::Pair).then(|| {
            let fields = self.prefix(2);
            (fields[0].get(), fields[1].get())
        })
    }

    /// All the words of an object that has not been forwarded.
    #[inline(always)]
    pub fn words(self) -> &'static [Cell<Word>] {
        let first = self.first().get();
        self.prefix(if self.0.has_tag(Tag::Pair) {
            2
        } else if self.0.has_tag(Tag::Procedure) {
            1 + (first.0 as u32 >> Word::PAYLOAD_SHIFT) as usize
        } else if self.0.has_tag(Tag::Vector) {
            1 + (first.0 >> Word::FIXNUM_SHIFT) as usize
        } else if first.is_pointer() {
            // The type may have been forwarded, but that overwrites only its header.
            let count =
                Self(first).prefix(1 + record_type::LENGTH)[1 + record_type::FIELD_COUNT].get();
            1 + (count.0 >> Word::FIXNUM_SHIFT) as usize
        } else if is_raw_header(first) {
            headed_size(first)
        } else {
            1 + (first.0 >> Word::PAYLOAD_SHIFT) as usize
        })
    }

    /// Where the object has been copied to, if it has.
    #[inline(always)]
    pub fn forwarded(self) -> Option<Word> {
        let first = self.first().get().0;
        (first as u8 == Kind::Forward.byte()).then_some(Word(first >> Word::PAYLOAD_SHIFT))
    }

    #[inline(always)]
    pub fn forward_to(self, copy: Word) {
        self.first().set(Word::immediate(Kind::Forward, copy.0));
    }
}

/// Visits the slots of a raw object that hold values. Only stack frames have any.
#[inline(always)]
pub fn each_raw_slot(words: &'static [Cell<Word>], visit: impl FnMut(Slot)) {
    if let Some(chunk) = Chunk::from_words(words) {
        chunk.each_slot(visit);
    }
}

/// Visits every slot that holds a value, in a run of whole objects.
#[inline(always)]
pub fn each_slot(words: &'static [Cell<Word>], mut visit: impl FnMut(Slot)) {
    let mut index = 0;
    while let Some(slot) = words.get(index) {
        if is_raw_header(slot.get()) {
            let size = headed_size(slot.get());
            each_raw_slot(&words[index..index + size], &mut visit);
            index += size;
        } else {
            visit(slot);
            index += 1;
        }
    }
}

/// Whether any of these values is a pointer. It is much quicker than a look at each.
#[inline(always)]
pub fn has_pointer(values: &[Cell<Word>]) -> bool {
    Word(values.iter().fold(0, |bits, value| bits | value.get().0)).is_pointer()
}

/// Visits at least the slots of one large object that hold pointers.
#[inline(always)]
pub fn each_pointer_slot(words: &'static [Cell<Word>], visit: impl FnMut(Slot)) {
    if is_raw_header(words[0].get()) {
        each_raw_slot(words, visit);
    } else {
        let batches = words.chunks(BATCH).filter(|batch| has_pointer(batch));
        batches.flatten().for_each(visit);
    }
}
