//! When to collect in full, and how large a nursery to have.

use crate::memory::MEBIBYTE;

/// This fits a second-level cache, with room for the program's other data.
const SMALLEST_NURSERY: u64 = MEBIBYTE / 2;
/// Copying out of a nursery that is larger than the cache costs more than it saves.
const LARGEST_NURSERY: u64 = 32 * MEBIBYTE;
/// A minor pause is as long as its survivors are many. They are kept to about this much, which is
/// copied out of the cache, unless a larger nursery would give them time to die.
const SURVIVOR_BUDGET: u64 = MEBIBYTE;
/// With this much live, short pauses count for more than that, and the budget always holds.
const LARGE_HEAP: u64 = 256 * MEBIBYTE;
/// Between the marking of such a heap and its compaction, the program may allocate this much.
const RESPITE: u64 = 8 * MEBIBYTE;
/// As the heap nears a full collection, the nursery gives way, so that the two together take no
/// more than this beyond the threshold.
const NURSERY_ALLOWANCE: u64 = 8 * MEBIBYTE;
/// A recursion is taken to hold at most this many bytes of heap for each byte of its frames.
const HELD_PER_STACK_BYTE: u64 = 8;
/// Between full collections a small heap may grow by a share of its size, and this much more.
const SMALLEST_GROWTH: u64 = 4 * MEBIBYTE;
/// A large one may grow by half that share, and this much more.
const EXTRA_GROWTH: u64 = 64 * MEBIBYTE;
/// From this size on, overshooting the end of a build-up would cost too much memory to risk.
const HUGE_HEAP: u64 = 512 * MEBIBYTE;
/// Stress mode checks the whole heap after one minor collection for each this many live bytes.
/// That keeps its cost linear.
const STRESS_RATE: u64 = 64;
/// While there are weak references, a full collection is due once this many times the live data
/// has been allocated. So they break even if the heap does not grow, at a few percent of the time.
const WEAK_PATIENCE: u64 = 32;
/// A census takes about a quarter as long as the rest of a full collection. It is worth that once
/// symbols are one part in this many of the heap.
const CENSUS_SHARE: u64 = 8;

pub struct Policy {
    /// The size of the heap at which a full collection is due.
    threshold: u64,
    /// The size of the heap and the stack after the last full collection.
    live: u64,
    /// The bytes allocated since then while there were weak references.
    waited: u64,
    /// Whether most of what was promoted before the last full collection was dead by then.
    is_promotion_hasty: bool,
    /// Whether the last full collection found little garbage, as it does while data is built up.
    is_growing: bool,
    /// The size of the stack at the last collection.
    stack: u64,
    /// The bytes that a deepening recursion has had promoted. They do not bring a full collection
    /// nearer while the frames that hold them are there, since it would find them alive.
    held: u64,
    is_full_requested: bool,
    /// In stress mode, the number of minor collections before the next full one.
    stress_countdown: Option<u64>,
}

impl Policy {
    pub const fn new() -> Self {
        Self {
            threshold: SMALLEST_GROWTH,
            live: 0,
            waited: 0,
            is_promotion_hasty: false,
            is_growing: false,
            stack: 0,
            held: 0,
            is_full_requested: false,
            stress_countdown: None,
        }
    }

    /// Makes the first full collection come while half of `room` is still to be had.
    pub fn fit(&mut self, room: u64) {
        self.threshold = self.threshold.min(room / 2);
    }

    pub fn enable_stress(&mut self) {
        self.stress_countdown = Some(1);
    }

    pub fn is_stressed(&self) -> bool {
        self.stress_countdown.is_some()
    }

    pub fn request_full(&mut self) {
        self.is_full_requested = true;
    }

    /// Counts an allocation that was made while there were weak references.
    pub fn await_weak(&mut self, bytes: u64) {
        self.waited += bytes;
        self.is_full_requested |= self.waited > WEAK_PATIENCE * self.live;
    }

    /// Whether a full collection should look for dead symbols, which may be the keys of weak
    /// references. They take `symbols` of the heap's `size` bytes.
    pub fn needs_census(&self, symbols: u64, size: u64, has_weak: bool) -> bool {
        symbols > 0 && (symbols * CENSUS_SHARE >= size || has_weak || self.is_stressed())
    }

    pub fn is_full_due(&self, size: u64) -> bool {
        size > self.threshold + self.held
            || self.is_full_requested
            || self.stress_countdown == Some(0)
    }

    /// Notes that a minor collection has promoted `held` bytes for a stack of this size.
    pub fn follow_stack(&mut self, size: u64, held: u64, room: u64) {
        let growth = size.checked_sub(std::mem::replace(&mut self.stack, size));
        let more = growth.map(|growth| held.min(growth * HELD_PER_STACK_BYTE));
        self.held = more.map_or(0, |more| (self.held + more).min(room));
    }

    /// Notes how many of the words promoted since the last full collection are still live.
    pub fn judge_promotion(&mut self, promoted: usize, live: usize) {
        self.is_promotion_hasty = live < promoted / 4 * 3;
    }

    /// Notes how much of a heap of this size a full collection has found to be live.
    pub fn judge_growth(&mut self, size: u64, live: u64) {
        self.is_growing = live >= size / 8 * 7 && live < HUGE_HEAP;
    }

    /// How much may be allocated before a marked heap of this size is compacted. Stress mode takes
    /// that path on any heap, to test it.
    pub fn respite(&self, size: u64, room: u64) -> u64 {
        if self.is_full_requested || room < size / 4 {
            0
        } else if size >= LARGE_HEAP {
            RESPITE
        } else {
            self.is_stressed().into()
        }
    }

    pub fn after_minor(&mut self) {
        self.stress_countdown = self.stress_countdown.map(|count| count.saturating_sub(1));
    }

    /// Sets the next threshold, and gives the distance to it. `room` is the memory still to be
    /// had. Gives `None` if that is so little that the program would do nothing but collect.
    pub fn after_full(&mut self, size: u64, waste: u64, stack: u64, room: u64) -> Option<u64> {
        self.live = size - waste + stack;
        (self.waited, self.held, self.is_full_requested) = (0, 0, false);
        self.stress_countdown = self.stress_countdown.map(|_| self.live / STRESS_RATE);
        // Collecting a heap that only grows is wasted work, so that may nearly double.
        let share = self.live / 100 * if self.is_growing { 95 } else { 66 };
        let wanted = (share + SMALLEST_GROWTH).min(share / 2 + EXTRA_GROWTH);
        // The garbage that was left in place counts as growth, but never as most of it.
        let growth = (wanted - waste.min(wanted / 2)).min(room / 2);
        self.threshold = size + growth;
        (growth >= self.live / 64).then_some(growth)
    }

    /// The nursery to follow one of `size` bytes of which `survived` were copied. A small one
    /// stays in the cache, and a large one gives its objects more time to die.
    pub fn next_nursery(&self, size: u64, survived: u64, heap: u64, room: u64) -> u64 {
        let budget = if self.is_promotion_hasty && self.live < LARGE_HEAP {
            LARGEST_NURSERY
        } else {
            SURVIVOR_BUDGET
        };
        // A full nursery overruns its size a little, so the budget has some slack.
        let fits = |survivors| survivors <= budget + budget / 4;
        let wanted = if !fits(survived) || survived < size / 1024 {
            size / 2
        } else if fits(2 * survived) && survived > size / 64 {
            size * 2
        } else {
            size
        };
        let largest = LARGEST_NURSERY
            .min(NURSERY_ALLOWANCE + self.threshold.saturating_sub(heap).min(self.live / 2));
        let affordable = ((room + size) / 8).max(MEBIBYTE / 4);
        1 << wanted
            .clamp(SMALLEST_NURSERY, largest)
            .min(affordable)
            .ilog2()
    }
}
