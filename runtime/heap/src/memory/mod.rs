//! Memory from the operating system, and the cap on how much of it a program may use.
//!
//! The heap, the stack and Rust's allocator all draw on one budget. Nothing is reserved ahead:
//! the old space and the stack grow in opposite directions from [`MIDDLE`], so a limit on address
//! space is shared between them as the program needs.

mod cap;

use std::cell::Cell;
use std::ops::Range;

pub use cap::Source;
use cap::{Cap, parse_size};

use crate::failure::fatal;
use crate::global::Shared;

pub const MEBIBYTE: u64 = 1 << 20;
/// The unit of mapping: a huge page, and a multiple of every page size.
pub const GRANULE: u64 = 2 * MEBIBYTE;
/// An address that is far from anything that the kernel maps, even with 39 address bits, and
/// midway between valgrind's own memory at 64 GiB and the stack that it makes at 128 GiB.
pub const MIDDLE: u64 = 96 << 30;

/// A program that stays below this never pays for finding the default cap.
const MODEST: u64 = 16 * MEBIBYTE;

struct Budget {
    used: Cell<u64>,
    chosen_cap: Cell<Option<u64>>,
    cap: Cell<Option<Cap>>,
    /// No charge up to this total needs a look at the cap.
    assured: Cell<u64>,
    was_refused: Cell<bool>,
    /// The part of `used` that is only set aside, for a program that recovers from running out.
    aside: Cell<u64>,
    /// Whether that has had to be drawn on.
    is_short: Cell<bool>,
    /// Whether it has been since it was last set aside.
    is_borrowing: Cell<bool>,
}

static BUDGET: Shared<Budget> = Shared(Budget {
    used: Cell::new(0),
    chosen_cap: Cell::new(None),
    cap: Cell::new(None),
    assured: Cell::new(MODEST),
    was_refused: Cell::new(false),
    aside: Cell::new(0),
    is_short: Cell::new(false),
    is_borrowing: Cell::new(false),
});

/// Reads `HOIST_MAX_MEMORY`.
pub fn initialise() {
    let setting = std::env::var_os("HOIST_MAX_MEMORY");
    if let Some(text) = setting.filter(|text| !text.is_empty()) {
        let Some(size) = text.to_str().and_then(parse_size) else {
            fatal(format_args!(
                "HOIST_MAX_MEMORY is {text:?}, but must be a size such as 500M or 2G"
            ));
        };
        BUDGET.chosen_cap.set(Some(size));
        cap();
    }
}

pub fn is_cap_chosen() -> bool {
    BUDGET.chosen_cap.get().is_some()
}

/// The most memory that the program may use, and what sets that.
fn cap() -> Cap {
    BUDGET.cap.get().unwrap_or_else(|| {
        let cap = Cap::find(BUDGET.chosen_cap.get());
        BUDGET.cap.set(Some(cap));
        BUDGET.assured.set(cap.bytes);
        cap
    })
}

pub fn used() -> u64 {
    BUDGET.used.get()
}

/// How much of the budget is left.
pub fn available() -> u64 {
    cap().bytes.saturating_sub(BUDGET.used.get())
}

/// Whether the budget has room for this much more.
#[inline]
pub fn can_afford(bytes: u64) -> bool {
    let total = BUDGET.used.get().saturating_add(bytes);
    total <= BUDGET.assured.get() || total <= cap().bytes
}

/// Takes from the budget, if it has room.
#[inline]
pub fn charge(bytes: u64) -> bool {
    let is_affordable = can_afford(bytes) || can_borrow(bytes);
    if is_affordable {
        BUDGET.used.update(|used| used + bytes);
    } else {
        BUDGET.was_refused.set(false);
    }
    is_affordable
}

#[inline]
pub fn refund(bytes: u64) {
    BUDGET.used.update(|used| used.saturating_sub(bytes));
}

/// Sets an eighth of the budget aside, or half of what is left if that is less.
pub fn set_aside() {
    release();
    let bytes = (cap().bytes / 8).min(available() / 2);
    BUDGET.aside.set(bytes);
    BUDGET.is_borrowing.set(false);
    BUDGET.used.update(|used| used + bytes);
}

/// Gives back what has been set aside.
pub fn release() {
    refund(BUDGET.aside.take());
}

/// Draws on what has been set aside, so that the program gets as far as its next safepoint. A cap
/// that is only a setting may be overdrawn for that, as a string that doubles would need.
#[cold]
fn can_borrow(bytes: u64) -> bool {
    if BUDGET.aside.get() > 0 {
        release();
        BUDGET.is_short.set(true);
        BUDGET.is_borrowing.set(true);
    }
    let is_within_overdraft = used().saturating_add(bytes) / 3 <= cap().bytes;
    BUDGET.is_borrowing.get()
        && (can_afford(bytes) || cap().source == Source::Setting && is_within_overdraft)
}

/// Whether the program has run out of all but what was set aside.
pub fn is_short() -> bool {
    BUDGET.is_short.get()
}

/// Whether a program that has run out has something to go on with.
pub fn can_recover() -> bool {
    is_short() || BUDGET.aside.get() >= GRANULE
}

/// Whether the program has been short of memory since this was last asked.
pub fn take_shortage() -> bool {
    BUDGET.is_short.take() || available() < cap().bytes / 4
}

/// Ends the program for want of memory.
#[cold]
pub fn exhausted() -> ! {
    fatal(format_args!("{}", Exhausted))
}

/// Notes that the system has refused memory that the budget had room for.
pub fn note_refusal() {
    BUDGET.was_refused.set(true);
}

/// The limit that the last request for memory has met.
pub fn limit_met() -> Cap {
    if BUDGET.was_refused.get() {
        Cap::refused_at(used())
    } else {
        cap()
    }
}

/// The message for running out of memory.
pub struct Exhausted;

impl std::fmt::Display for Exhausted {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Cap { bytes, source } = limit_met();
        let size = bytes / MEBIBYTE;
        write!(
            out,
            "out of memory (the limit is {size} MiB; {source} sets it)"
        )
    }
}

/// Maps zeroed memory outside the budget, unless something is there already.
pub fn map(range: Range<u64>) -> bool {
    let length = (range.end - range.start) as usize;
    let flags =
        libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE | libc::MAP_FIXED_NOREPLACE;
    let access = libc::PROT_READ | libc::PROT_WRITE;
    // SAFETY: no existing mapping is replaced. A kernel that predates the flag may choose another
    // address, and then the new mapping is simply not used.
    unsafe { libc::mmap(range.start as _, length, access, flags, -1, 0) as u64 == range.start }
}

/// Maps more of a region that is large enough to gain from huge pages, if the budget has room.
pub fn extend(range: Range<u64>) -> bool {
    let is_mapped = extend_plainly(range.clone());
    if is_mapped {
        prefer_huge_pages(range);
    }
    is_mapped
}

/// The same with small pages.
pub fn extend_plainly(range: Range<u64>) -> bool {
    if !charge(range.end - range.start) {
        return false;
    }
    let is_mapped = map(range.clone());
    if !is_mapped {
        refund(range.end - range.start);
        note_refusal();
    }
    is_mapped
}

/// Undoes [`extend`].
///
/// # Safety
/// Nothing in the range may be used again.
pub unsafe fn retract(range: Range<u64>) {
    refund(range.end - range.start);
    // SAFETY: the caller's promise.
    unsafe { libc::munmap(range.start as _, (range.end - range.start) as usize) };
}

/// Gives the pages back to the system, and leaves the range mapped.
///
/// # Safety
/// The contents must be dead, and the bounds must be multiples of the page size.
pub unsafe fn discard(range: Range<u64>) {
    let length = (range.end - range.start) as usize;
    // SAFETY: the caller's promise.
    unsafe { libc::madvise(range.start as _, length, libc::MADV_DONTNEED) };
}

pub fn prefer_huge_pages(range: Range<u64>) {
    let start = range.start.next_multiple_of(GRANULE);
    let end = range.end / GRANULE * GRANULE;
    if start < end {
        // SAFETY: this advice leaves the contents as they are.
        unsafe { libc::madvise(start as _, (end - start) as usize, libc::MADV_HUGEPAGE) };
    }
}

pub fn prefer_huge_pages_for<T>(items: &[T]) {
    let Range { start, end } = items.as_ptr_range();
    prefer_huge_pages(start as u64..end as u64);
}
