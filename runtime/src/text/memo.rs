//! What is known of each character, in flat tables that are filled as characters are met.
//!
//! ICU's tables are small and take a search. These start as zeros, so they add nothing to the
//! executable, and take memory only for the pages of the scripts that a program sees.

use std::cell::Cell;

const CODES: usize = char::MAX as usize + 1;

/// A function from characters to integers. A result of zero is computed every time.
pub struct Memo<T>(Cell<[T; CODES]>);

// SAFETY: only the thread that started the program runs the runtime's code.
unsafe impl<T: Send> Sync for Memo<T> {}

impl<T: Copy + PartialEq + From<u8>> Memo<T> {
    pub const fn new(zero: T) -> Self {
        Self(Cell::new([zero; CODES]))
    }

    /// `compute` must be the same at each call.
    #[inline(always)]
    pub fn get(&self, character: char, compute: fn(char) -> T) -> T {
        #[cold]
        #[inline(never)]
        fn fill<T: Copy>(slot: &Cell<T>, character: char, compute: fn(char) -> T) -> T {
            slot.set(compute(character));
            slot.get()
        }
        let slot = &self.0.as_array_of_cells()[character as usize];
        if slot.get() == T::from(0) {
            return fill(slot, character, compute);
        }
        slot.get()
    }
}

/// One to three characters, in 21 bits each and the first lowest. Only the first can be U+0000.
#[derive(Clone, Copy, PartialEq)]
pub struct Image(pub u64);

impl Image {
    pub fn new(characters: impl DoubleEndedIterator<Item = char>) -> Self {
        Self(characters.rfold(0, |rest, character| rest << 21 | u64::from(character)))
    }

    #[inline(always)]
    pub fn first(self) -> char {
        char::from_u32(self.0 as u32 & 0x1f_ffff).unwrap_or_default()
    }

    #[inline(always)]
    pub fn is_single(self) -> bool {
        self.0 >> 21 == 0
    }

    pub fn chars(self) -> impl Iterator<Item = char> {
        let rest = |image: &Self| (!image.is_single()).then_some(Self(image.0 >> 21));
        std::iter::successors(Some(self), rest).map(Self::first)
    }
}
