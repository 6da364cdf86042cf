//! A collection from start to end.

use std::cell::Cell;

use super::census::{Census, Reached};
use super::compact::Compaction;
use super::mark::{Marker, Marks};
use super::nursery::Evacuation;
use super::shape::{self, Object};
use super::{
    Heap, heap, identity, increment, is_young, names, recent, remembered, statistics, verify,
    watch, weak,
};
use crate::failure::{can_recover, fail_at, fatal_at};
use crate::global::Shared;
use crate::memory::{self, Exhausted};
use crate::stack::{Stack, chunk};
use crate::word::{Slot, Word, slots};
use crate::{image, signals};

/// What the program holds: its stack and its static data.
#[derive(Clone, Copy)]
pub struct Roots {
    stack: Stack,
}

/// A root for the runtime's own use during [`collect_with`].
static HELD: Shared<Cell<Word>> = Shared(Cell::new(Word::fixnum(0)));

impl Roots {
    /// Visits the roots outside the stack that are written without a barrier.
    #[inline(always)]
    fn each_variable(mut visit: impl FnMut(Slot)) {
        // SAFETY: the globals are in the static data.
        unsafe { slots(image::globals()) }
            .iter()
            .for_each(&mut visit);
        visit(chunk::link());
        visit(vm!(dispatcher));
        visit(&HELD);
        visit(&weak::CHAIN);
    }

    #[inline(always)]
    pub fn each(self, mut visit: impl FnMut(Slot)) {
        Self::each_variable(&mut visit);
        // SAFETY: the literals are in the static data.
        shape::each_slot(unsafe { slots(image::mutable_literals()) }, &mut visit);
        self.stack.each_root(visit);
    }
}

/// Collects at a safepoint.
pub fn collect(stack: Stack) {
    stack.check_depth();
    stack.distrust_older_frames();
    let has_room = !memory::is_short() && heap().collect(Roots { stack });
    if !has_room || memory::is_short() {
        // With no memory to go on with, recovering would only lead back here.
        let report = if memory::can_recover() {
            fail_at
        } else {
            fatal_at
        };
        report(format_args!("{Exhausted}"), &mut stack.callers());
    }
    watch::finalise_dead();
    if can_recover() && signals::take(libc::SIGINT) {
        fail_at(format_args!("interrupted"), &mut stack.callers());
    }
}

/// Collects while the runtime holds a value, and gives that value's new address.
#[cold]
pub fn collect_with(stack: Stack, held: Word) -> Word {
    HELD.set(held);
    collect(stack);
    HELD.replace(Word::fixnum(0))
}

/// A full collection between its two pauses. What was dead at the first stays dead, so the program
/// may run in between, and all that it adds to the old space counts as live.
pub struct Marked {
    marks: Marks,
    /// The size of the old space when it was marked.
    words: usize,
    /// The bytes that the program may yet allocate before the second pause.
    respite: u64,
}

impl Marked {
    fn has_waited(&mut self, allocated: u64) -> bool {
        self.respite = self.respite.saturating_sub(allocated);
        self.respite == 0
    }
}

/// Lets the tables that refer to objects without keeping them follow the survivors.
fn sift(is_full: bool, survivor: impl Fn(Word) -> Option<Word>) {
    watch::sift(is_full, &survivor);
    identity::SIFT.get()(is_full, &survivor);
}

impl Heap {
    /// Says whether there is enough memory to go on.
    fn collect(&mut self, roots: Roots) -> bool {
        let used = self.nursery.used();
        statistics::count_allocation(used.end - used.start);
        if weak::exists() {
            self.policy.await_weak(used.end - used.start);
        }
        let before = self.old.size();
        if !self.old.reserve(used.end - used.start) {
            return false;
        }
        statistics::time_minor(|| self.minor(roots));
        let survived = self.old.size() - before;
        statistics::count_promotion(survived, self.size());
        let has_room = if self.is_full_due() {
            statistics::time_full(|| self.full(roots))
        } else if let Some(marked) = self
            .postponed
            .take_if(|it| it.has_waited(used.end - used.start))
        {
            statistics::time_full(|| self.compact(roots, marked))
        } else {
            true
        };
        if !has_room {
            return false;
        }
        if self.policy.is_stressed() {
            self.nursery.restart_under_stress();
        } else {
            let room = memory::available() + self.old.spare();
            let size = self
                .policy
                .next_nursery(self.nursery.size(), survived, self.size(), room);
            self.nursery.resize(size);
            self.nursery.restart();
        }
        true
    }

    fn minor(&mut self, roots: Roots) {
        // SAFETY: `collect` has reserved the room.
        let mut evacuation = unsafe { Evacuation::new(self.old.top()) };
        let mut visit = |slot| evacuation.visit(slot);
        Roots::each_variable(&mut visit);
        shape::each_slot(self.old.fresh_words(), &mut visit);
        for notes in self.large.take_fresh() {
            shape::each_pointer_slot(notes.words(), &mut visit);
        }
        remembered::take_each(&mut visit);
        let before_stack = evacuation.top();
        roots.stack.each_recent_root(|slot| evacuation.visit(slot));
        self.old.settle(evacuation.top());
        let held = evacuation.top() - before_stack;
        self.policy
            .follow_stack(roots.stack.size(), held, memory::available());
        sift(false, |object| {
            if is_young(object) {
                // SAFETY: dead objects stay intact until the nursery is used again.
                unsafe { Object::new(object) }.forwarded()
            } else {
                Some(object)
            }
        });
        self.policy.after_minor();
        increment(vm!(collections));
    }

    /// Follows a minor collection. Says whether there is enough memory to go on.
    fn full(&mut self, roots: Roots) -> bool {
        if self.policy.is_stressed() {
            verify::check_heap(self, roots);
        }
        let was_postponed = self.postponed.take().is_some();
        let size = self.size();
        let needs_census = self
            .policy
            .needs_census(self.size_of_symbols(), size, weak::exists());
        let Reached { marks, census } =
            weak::SUPERVISE.get()(&mut || self.mark(roots, needs_census));
        if let Some(census) = census {
            names::so_far().sweep(|value| !census.lacks(value));
            recent::forget();
            self.frozen.sweep(&census.frozen);
        }
        sift(true, |object| marks.is_live(object).then_some(object));
        self.large.sweep();
        let waste = self.old.size() - marks.live_bytes();
        self.policy.judge_growth(size, self.size() - waste);
        let promoted = self.old.recent();
        self.policy
            .judge_promotion(promoted.len(), marks.count_from(promoted.start));

        let respite = self.policy.respite(self.size(), memory::available());
        let marked = Marked {
            marks,
            words: promoted.end,
            respite,
        };
        if was_postponed || respite == 0 {
            return self.compact(roots, marked);
        }
        if weak::exists() {
            increment(vm!(full_collections));
        }
        self.postponed = Some(marked);
        self.plan_growth(roots, waste)
    }

    /// Ends a full collection. Says whether there is enough memory to go on.
    fn compact(&mut self, roots: Roots, marked: Marked) -> bool {
        let (space, mut marks) = (self.old.words(), marked.marks);
        marks.extend(marked.words..space.len());
        let live = marks.live_bytes();
        let (others, is_thorough) = (self.large.scanned_words(), self.policy.is_stressed());
        let compaction = Compaction::plan(marks, space.len(), self.pin_level, others, is_thorough);
        if !compaction.moves_nothing() {
            sift(true, |object| compaction.relocate(object).or(Some(object)));
            roots.each(|slot| compaction.update(slot));
            for notes in self.large.blocks() {
                shape::each_pointer_slot(notes.words(), |slot| compaction.update(slot));
            }
            compaction.slide(space);
        }
        self.old.settle_compacted(compaction.top());
        increment(vm!(full_collections));
        roots.stack.trim();
        self.plan_growth(roots, self.old.size() - live)
    }

    /// Sets the next threshold for a heap that holds `waste` bytes of garbage, if there is room.
    fn plan_growth(&mut self, roots: Roots, waste: u64) -> bool {
        let room = memory::available() + self.old.spare();
        let growth = self
            .policy
            .after_full(self.size(), waste, roots.stack.size(), room);
        self.old.trim(growth.unwrap_or(0) + self.nursery.size());
        growth.is_some()
    }

    /// Finds all that can be reached without a weak reference.
    fn mark(&self, roots: Roots, needs_census: bool) -> Reached {
        let space = self.old.words();
        let mut marker = Marker::new(space.len());
        roots.each(|slot| marker.visit(slot.get()));
        self.large.pinned().for_each(|object| marker.visit(object));
        let marks = marker.finish();
        let census = needs_census.then(|| {
            let mut census = Census::new(names::so_far().mortal(), self.frozen.extent());
            roots.each(|slot| census.see(slot.get()));
            marks.runs().for_each(|run| census.see_all(&space[run]));
            self.large.marked().for_each(|words| census.see_all(words));
            census
        });
        Reached { marks, census }
    }
}
