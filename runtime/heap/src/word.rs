//! Memory as the collector sees it: bare words, with no promise that a pointer leads anywhere.

use std::cell::Cell;
use std::ops::Range;

pub use hoist_abi::Value as Word;
use hoist_abi::layout::WORD;

/// A word of the heap, the stack or the static data.
pub type Slot = &'static Cell<Word>;

/// The words in a range of addresses.
///
/// # Safety
/// The range must be aligned, and stay mapped while the slots are in use.
#[inline(always)]
pub unsafe fn slots(range: Range<u64>) -> &'static [Cell<Word>] {
    // SAFETY: the caller's promise.
    unsafe { slots_at(range.start, (range.end - range.start) as usize / WORD) }
}

/// # Safety
/// As for [`slots`].
#[inline(always)]
pub unsafe fn slots_at(start: u64, count: usize) -> &'static [Cell<Word>] {
    // SAFETY: the caller's promise. Any bits are a `Word`.
    unsafe { std::slice::from_raw_parts(start as *const Cell<Word>, count) }
}

/// Copies between slices of equal length, which may overlap.
#[inline]
pub fn copy<T: Copy>(to: &[Cell<T>], from: &[Cell<T>]) {
    assert_eq!(to.len(), from.len());
    // SAFETY: both slices have this length, and cells may be written through a shared reference.
    unsafe {
        std::ptr::copy(
            from.as_ptr().cast::<T>(),
            to.as_ptr().cast::<T>().cast_mut(),
            to.len(),
        );
    }
}

/// Stores one word in every slot.
#[inline]
pub fn fill(slots: &[Cell<Word>], word: Word) {
    // From this many words on, the string instruction wins: it does not fetch what it overwrites.
    #[cfg(target_arch = "x86_64")]
    if slots.len() >= 256 {
        // SAFETY: this writes the slots, and nothing else.
        return unsafe {
            std::arch::asm!(
                "rep stosq",
                inout("rdi") slots.as_ptr() => _,
                inout("rcx") slots.len() => _,
                in("rax") word.0,
                options(nostack, preserves_flags),
            )
        };
    }
    slots.iter().for_each(|slot| slot.set(word));
}
