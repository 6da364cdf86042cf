//! The heap, and its precise generational collector.
//!
//! ```text
//!              nursery                             old space
//!     [ objects | free ]  --- minor: copy -->  [ settled | fresh | free ...
//!        ^                                          |        full: mark, then slide down
//!        +------------ remembered slots ------------+
//!                                              large: a block each, marked and swept
//! ```
//!
//! Objects are born in the [`nursery`], and the first collection that they survive copies them to
//! the [`old`] space. Such a minor collection looks only at the roots, at the frames above the
//! stack's watermark, and at the old slots that the write barrier has [`remembered`], so it costs
//! what survives and not what exists.
//!
//! When the [`policy`] finds that the heap has grown enough, a full collection follows. It
//! [`mark`]s the old space and [`compact`]s it in place, so it needs no second copy of the live
//! data. On a large heap those are two pauses, and the program runs in between. [`large`] objects
//! never move. Only a full collection breaks [`weak`] references, and only one that takes a
//! [`census`] frees symbols and [`frozen`](mod@frozen) strings.
//!
//! Runtime code cannot collect, so what does not fit the nursery goes straight to the old space.
//! The next collection scans such fresh objects whole, so they are filled without a barrier.

mod census;
mod collect;
mod compact;
mod frozen;
mod identity;
mod large;
mod mark;
pub mod names;
mod nursery;
mod old;
mod policy;
pub mod recent;
mod remembered;
pub mod shape;
mod statistics;
mod verify;
mod watch;
mod weak;
mod worklist;

use std::cell::{Cell, RefCell, RefMut};

use hoist_abi::layout::{MAX_LENGTH, WORD};
use hoist_abi::memory::{MAX_RUN, NURSERY_LIMIT, YOUNG_END, YOUNG_START};

pub use collect::{collect, collect_with};
pub use identity::{identified, identities, identity};
pub use large::Pin;
pub use remembered::{FILTER, FILTER_SIZE, drain_buffer, remember_all, store};
pub use watch::watch;
pub use weak::enlist;

use crate::global::Shared;
use crate::memory::{self, GRANULE};
use crate::word::{self, Word};
use frozen::FrozenSpace;
use large::LargeSpace;
use nursery::Nursery;
use old::OldSpace;
use policy::Policy;

/// Objects of this many bytes or more are large.
const LARGE: u64 = 512 << 10;
/// The runtime leaves the end of the slack to the compiled code that runs before the safepoint.
const RUNTIME_LIMIT: u64 = YOUNG_END - 2 * MAX_RUN as u64;

/// Where [`allocate`] puts objects.
#[derive(Clone, Copy)]
enum Destination {
    Ordinary,
    Pinned,
    Frozen,
}

struct Heap {
    nursery: Nursery,
    old: OldSpace,
    large: LargeSpace,
    policy: Policy,
    destination: Destination,
    /// How many words at the bottom of the old space must not move, since C may point into them.
    pin_level: usize,
    frozen: FrozenSpace,
    postponed: Option<collect::Marked>,
}

static HEAP: Shared<RefCell<Heap>> = Shared(RefCell::new(Heap {
    nursery: Nursery::new(),
    old: OldSpace::new(),
    large: LargeSpace::new(),
    policy: Policy::new(),
    destination: Destination::Ordinary,
    pin_level: 0,
    frozen: FrozenSpace::new(),
    postponed: None,
}));

fn heap() -> RefMut<'static, Heap> {
    HEAP.borrow_mut()
}

/// Maps the nursery, and reads the settings in the environment.
pub fn initialise() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|text| !text.is_empty() && text != "0");
    if is_set("HOIST_GC_STATS") {
        statistics::enable();
    }
    let mut heap = heap();
    if memory::is_cap_chosen() {
        heap.policy.fit(memory::available());
    }
    if is_set("HOIST_GC_STRESS") {
        heap.policy.enable_stress();
        heap.nursery.restart_under_stress();
    } else {
        heap.nursery.restart();
    }
    remembered::initialise();
    memory::map(NURSERY_LIMIT - GRANULE..YOUNG_END)
}

/// Room for an object, which the caller must fill before the entry returns.
#[inline]
pub fn allocate(words: usize) -> *mut Word {
    let (start, bytes) = (vm!(allocation).get(), (words * WORD) as u64);
    if bytes < LARGE && start + bytes <= RUNTIME_LIMIT {
        vm!(allocation).set(start + bytes);
        start as *mut Word
    } else {
        heap().allocate_outside_nursery(bytes) as *mut Word
    }
}

impl Heap {
    #[cold]
    fn allocate_outside_nursery(&mut self, bytes: u64) -> u64 {
        let start = match self.destination {
            Destination::Frozen => return self.frozen.allocate(bytes),
            Destination::Ordinary if bytes < LARGE => self.old.allocate(bytes),
            Destination::Ordinary | Destination::Pinned => self.large.allocate(bytes),
        };
        statistics::count_allocation(bytes);
        if self.is_full_due() {
            request_collection();
        }
        start
    }

    /// The size of everything outside the nursery.
    fn size(&self) -> u64 {
        self.old.size() + self.large.size() + self.size_of_symbols()
    }

    /// The size of what only a census can free.
    fn size_of_symbols(&self) -> u64 {
        names::so_far().size() + self.frozen.size()
    }

    fn is_full_due(&self) -> bool {
        self.policy.is_full_due(self.size())
    }
}

/// Fills the elements of a new vector, and spares a large one its first scan if it can.
///
/// # Safety
/// The slots must be all those of `vector`.
#[inline]
pub unsafe fn fill_new(vector: Word, elements: &[Cell<Word>], value: Word) {
    word::fill(elements, value);
    if size_of_val(elements) as u64 >= LARGE && !is_young(value) {
        // SAFETY: an object of this size is in the large space.
        unsafe { large::Notes::of(vector) }.is_fresh.set(false);
    }
}

/// Runs `build` with the nursery made to look full, so that [`allocate`] heeds `destination`.
fn divert<T>(destination: Destination, build: impl FnOnce() -> T) -> T {
    let allocation = vm!(allocation).replace(YOUNG_END);
    heap().destination = destination;
    let built = build();
    vm!(allocation).set(allocation);
    let mut heap = heap();
    heap.destination = Destination::Ordinary;
    if heap.is_full_due() {
        request_collection();
    }
    built
}

/// Runs `build`, which allocates a string of at most `bytes`, and makes that immutable. Gives
/// `None` if the space for such strings is full.
pub fn frozen<T>(bytes: usize, build: impl FnOnce() -> T) -> Option<T> {
    let has_room = heap().frozen.reserve(bytes as u64);
    has_room.then(|| divert(Destination::Frozen, build))
}

/// Runs `build`, whose objects skip the nursery.
pub fn old<T>(build: impl FnOnce() -> T) -> T {
    divert(Destination::Ordinary, build)
}

/// Raises the level below which nothing moves past an object that is not young, and gives it.
pub fn pin(object: Word) -> u64 {
    assert!(object.is_pointer() && !is_young(object));
    let mut heap = heap();
    // An object that begins below the level lies in a run that does not move.
    if mark::position(object) < heap.old.words().len() {
        heap.pin_level = heap.pin_level.max(mark::position(object) + 1);
    }
    heap.pin_level as u64
}

pub fn set_pin_level(level: u64) {
    let mut heap = heap();
    heap.pin_level = heap.old.words().len().min(level as usize);
}

/// The index for a name that no symbol has.
pub fn add_symbol(name: &str) -> u32 {
    let index = names::all().add(name);
    if heap().is_full_due() {
        request_collection();
    }
    index
}

/// Ends the program if no object can have this many elements.
#[inline]
pub fn check_length(length: usize) {
    if length > MAX_LENGTH as usize {
        memory::exhausted();
    }
}

/// Whether there is room for `length` elements of `unit` bytes. Allocating without room ends the
/// program, so an entry that takes a length asks first.
#[inline]
pub fn has_room_for(length: usize, unit: usize) -> bool {
    let bytes = length.saturating_mul(unit) as u64;
    bytes < LARGE || memory::can_afford(bytes)
}

/// Whether the next collection of any kind will move this value.
#[inline]
pub fn is_young(value: Word) -> bool {
    // The rotation takes the low bit of anything but a pointer to the top, out of range.
    value.0.wrapping_sub(YOUNG_START + 1).rotate_right(1) < (YOUNG_END - YOUNG_START) / 2
}

/// Asks for a collection at the next safepoint. The fault handler may call this.
pub fn request_collection() {
    let (now, beyond) = (vm!(allocation).get(), NURSERY_LIMIT + WORD as u64);
    if now < beyond {
        statistics::count_skipped(beyond - now);
        vm!(allocation).set(beyond);
    }
}

/// Asks for a full collection at the next safepoint.
pub fn request_full() {
    heap().policy.request_full();
    request_collection();
}

fn increment(counter: &Cell<Word>) {
    counter.update(|count| Word(count.0 + Word::fixnum(1).0));
}
