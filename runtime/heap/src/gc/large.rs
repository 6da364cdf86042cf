//! Objects that never move: large ones, and those that the runtime has pinned.
//!
//! Each has a block of its own from Rust's allocator, with the collector's notes in front of it.

use std::alloc::{self, Layout};
use std::cell::Cell;

use super::{Destination, divert, shape};
use crate::word::{Word, slots};
use crate::{allocator, memory};

/// What precedes the object in its block.
#[repr(C)]
pub struct Notes {
    bytes: u64,
    pub is_marked: Cell<bool>,
    /// Whether the object may have been given young pointers without the write barrier.
    pub is_fresh: Cell<bool>,
    /// The object, while a [`Pin`] keeps it alive.
    root: Cell<Option<Word>>,
}

impl Notes {
    /// # Safety
    /// `object` must be in the large space.
    pub unsafe fn of(object: Word) -> &'static Self {
        // SAFETY: the caller's promise.
        unsafe { &*(object.address() as *const Self).sub(1) }
    }

    fn start(&self) -> u64 {
        std::ptr::from_ref(self).wrapping_add(1) as u64
    }

    pub fn words(&self) -> &'static [Cell<Word>] {
        // SAFETY: the object follows its notes.
        unsafe { slots(self.start()..self.start() + self.bytes) }
    }

    fn layout(bytes: u64) -> Layout {
        Layout::from_size_align(size_of::<Self>() + bytes as usize, align_of::<Self>())
            .unwrap_or_else(|_| memory::exhausted())
    }
}

pub struct LargeSpace {
    /// Oldest first.
    blocks: Vec<&'static Notes>,
    /// How many of the blocks have seen a collection.
    settled: usize,
    size: u64,
}

impl LargeSpace {
    pub const fn new() -> Self {
        Self {
            blocks: Vec::new(),
            settled: 0,
            size: 0,
        }
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    pub fn blocks(&self) -> &[&'static Notes] {
        &self.blocks
    }

    pub fn allocate(&mut self, bytes: u64) -> u64 {
        if self.blocks.capacity() == 0 {
            allocator::keep_freed_blocks();
        }
        // SAFETY: the block is new, and large enough. The allocator does not return if it fails.
        let notes = unsafe {
            let block = alloc::alloc(Notes::layout(bytes)).cast::<Notes>();
            block.write(Notes {
                bytes,
                is_marked: Cell::new(false),
                is_fresh: Cell::new(true),
                root: Cell::new(None),
            });
            &*block
        };
        self.blocks.push(notes);
        self.size += bytes;
        memory::prefer_huge_pages(notes.start()..notes.start() + bytes);
        notes.start()
    }

    /// The blocks that were made since the last call, and that need a scan.
    pub fn take_fresh(&mut self) -> impl Iterator<Item = &'static Notes> {
        let new = &self.blocks[std::mem::replace(&mut self.settled, self.blocks.len())..];
        new.iter().copied().filter(|notes| notes.is_fresh.get())
    }

    pub fn pinned(&self) -> impl Iterator<Item = Word> {
        self.blocks.iter().filter_map(|notes| notes.root.get())
    }

    /// The words of each marked object, but for the weak vectors that are hiding theirs.
    pub fn marked(&self) -> impl Iterator<Item = &'static [Cell<Word>]> {
        let marked = self.blocks.iter().filter(|notes| notes.is_marked.get());
        let is_hidden = |words: &&[Cell<Word>]| words[0].get() == Word::fixnum(0);
        marked
            .map(|notes| notes.words())
            .filter(move |words| !is_hidden(words))
    }

    /// The number of words in the objects that may hold pointers.
    pub fn scanned_words(&self) -> usize {
        let all = self.blocks.iter().map(|notes| notes.words());
        let scanned = all.filter(|words| !shape::is_raw_header(words[0].get()));
        scanned.map(<[_]>::len).sum()
    }

    /// Frees the objects that are not marked, and clears the marks of the rest.
    pub fn sweep(&mut self) {
        self.blocks.retain(|&notes| {
            let is_live = notes.is_marked.replace(false);
            if !is_live {
                self.size -= notes.bytes;
                let block = std::ptr::from_ref(notes).cast_mut().cast();
                // SAFETY: `allocate` made the block with this layout, and nothing refers to it.
                unsafe { alloc::dealloc(block, Notes::layout(notes.bytes)) };
            }
            is_live
        });
        self.settled = self.blocks.len();
    }
}

/// Keeps an object that never moves alive, until it is dropped.
pub struct Pin(&'static Notes);

// SAFETY: the object stays valid for as long as the pin lasts, whatever is collected meanwhile.
unsafe impl Send for Pin {}

impl Pin {
    /// # Safety
    /// `build` must allocate an object, and return it.
    pub unsafe fn new(build: impl FnOnce() -> Word) -> Self {
        let object = divert(Destination::Pinned, build);
        // SAFETY: whatever `build` allocates is in the large space.
        let notes = unsafe { Notes::of(object) };
        notes.root.set(Some(object));
        Self(notes)
    }

    #[inline]
    pub fn object(&self) -> Word {
        self.0.root.get().expect("the object is pinned")
    }
}

impl Drop for Pin {
    fn drop(&mut self) {
        self.0.root.set(None);
    }
}
