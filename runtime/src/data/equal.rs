//! `equal?`, which ends on circular data and takes linear time on shared data.
//!
//! Two objects that are under comparison may be assumed equal when they are met again, and a
//! union-find structure holds such assumptions (Adams and Dybvig, "Efficient Nondestructive
//! Equality Checking for Trees and Graphs"). Consulting it costs far more than a step of a plain
//! walk, so the walk only takes samples: rarely on a tree, densely where it has found sharing.
//! Every sample either cuts the walk short or merges two classes, which bounds the work.
//!
//! Data that shares at all tends to share the same few parts again and again. So once there is
//! sharing, a small cache of the latest comparisons is tried first, and spares most of the samples.

use std::cell::Cell;
use std::hash::BuildHasher;

use hoist_abi::{Kind, Tag};
use hoist_heap::Value;
use hoist_heap::object::{Numbers, Pair, Text, Vector, as_flonum, eqv, halves};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// Deeper comparisons are put off, so that the depth of the data does not use up the stack.
const MAX_DEPTH: u32 = 100;
/// The most steps between two samples. Small data is compared before the first is due.
const MAX_GAP: usize = 256;
/// How many comparisons the cache holds.
const CACHE_SIZE: usize = 256;

/// The most elements that [`glance`] goes over, and so all that it spends on a circular list.
const GLANCE_LENGTH: usize = 32;

/// `BY_VALUE` compares inexact numbers with `=`, as the reports before R6RS do.
struct Comparison<const BY_VALUE: bool> {
    /// The steps that are left before the next sample.
    countdown: usize,
    /// The steps between samples, which grow in number while no sharing is found.
    gap: usize,
    /// The union-find forest. Objects do not move during an entry, so they can be keys.
    parents: FxHashMap<Value, Value>,
    /// Elements whose comparison has begun, by the address of the first. Empty until it is needed.
    recent: Vec<(Value, Value)>,
    postponed: Vec<(Value, Value)>,
}

impl<const BY_VALUE: bool> Comparison<BY_VALUE> {
    #[inline(never)]
    fn run(left: Value, right: Value) -> bool {
        let mut comparison = Self {
            countdown: MAX_GAP,
            gap: MAX_GAP / 4,
            parents: FxHashMap::default(),
            recent: Vec::new(),
            postponed: Vec::new(),
        };
        let mut next = Some((left, right));
        while let Some((left, right)) = next {
            if !comparison.walk(left, right, 0) {
                return false;
            }
            next = comparison.postponed.pop();
        }
        true
    }

    /// False if a difference is found.
    fn walk(&mut self, mut left: Value, mut right: Value, depth: u32) -> bool {
        while let (Some(one), Some(other)) = (Pair::from_value(left), Pair::from_value(right)) {
            if left == right || self.is_assumed(left, right, 1) {
                return true;
            }
            (left, right) = (one.cdr(), other.cdr());
            if left == right {
                // The last element of a list needs no recursion.
                (left, right) = (one.car(), other.car());
                if left == right || self.is_recent(left, right) {
                    return true;
                }
            } else if !self.descend(one.car(), other.car(), depth) {
                return false;
            }
        }
        if left == right {
            return true;
        }
        let (Some(one), Some(other)) = (Vector::from_value(left), Vector::from_value(right)) else {
            return equal_leaves(left, right) || BY_VALUE && are_equal_and_inexact(left, right);
        };
        let mut items = one.iter().zip(other.iter());
        one.len() == other.len()
            && (self.is_assumed(left, right, one.len())
                || items.all(|(left, right)| self.descend(left, right, depth)))
    }

    #[inline(always)]
    fn descend(&mut self, left: Value, right: Value, depth: u32) -> bool {
        if left == right || !left.is_pointer() {
            left == right || BY_VALUE && are_equal_and_inexact(left, right)
        } else if self.is_recent(left, right) {
            true
        } else if depth < MAX_DEPTH {
            self.walk(left, right, depth + 1)
        } else {
            self.postponed.push((left, right));
            true
        }
    }

    /// Whether the cache has these two. If not, the caller must see that they are compared.
    #[inline(always)]
    fn is_recent(&mut self, left: Value, right: Value) -> bool {
        if self.recent.is_empty() {
            return false;
        }
        let place = FxBuildHasher.hash_one(left) as usize % CACHE_SIZE;
        std::mem::replace(&mut self.recent[place], (left, right)) == (left, right)
    }

    /// Whether two objects with this many elements need no comparison.
    #[inline(always)]
    fn is_assumed(&mut self, left: Value, right: Value, steps: usize) -> bool {
        match self.countdown.checked_sub(steps) {
            Some(countdown) => {
                self.countdown = countdown;
                false
            }
            None => self.sample(left, right),
        }
    }

    #[cold]
    fn sample(&mut self, left: Value, right: Value) -> bool {
        let (left, right) = (self.root(left), self.root(right));
        if left == right {
            self.gap = 0;
            self.recent.resize(CACHE_SIZE, (Value::NULL, Value::NULL));
        } else {
            self.parents.insert(left, right);
            self.gap = MAX_GAP.min(self.gap + 1);
        }
        self.countdown = self.gap;
        left == right
    }

    /// The representative of an object's class. The search halves the path that it follows.
    fn root(&mut self, mut object: Value) -> Value {
        while let Some(&parent) = self.parents.get(&object) {
            let Some(&grandparent) = self.parents.get(&parent) else {
                return parent;
            };
            self.parents.insert(object, grandparent);
            object = grandparent;
        }
        object
    }
}

/// Most comparisons end at the first elements that are not `eq?`. This finds those without a stack
/// frame, and passes on the rest of the lists if it must look inside them.
#[inline(always)]
fn glance(mut left: Value, mut right: Value) -> bool {
    for _ in 0..GLANCE_LENGTH {
        let (Some(one), Some(other)) = (Pair::from_value(left), Pair::from_value(right)) else {
            return may_be_equal(left, right) && equal_ends(left, right);
        };
        if one.car() != other.car() {
            return may_be_equal(one.car(), other.car()) && Comparison::<false>::run(left, right);
        }
        (left, right) = (one.cdr(), other.cdr());
        if left == right {
            return true;
        }
    }
    Comparison::<false>::run(left, right)
}

/// False if it shows from the words alone that two values, which are not `eq?`, are not `equal?`.
#[inline(always)]
fn may_be_equal(left: Value, right: Value) -> bool {
    left.is_pointer() && right.is_pointer() && left.has_tag(Tag::Pair) == right.has_tag(Tag::Pair)
}

/// [`glance`] for values that are not pairs.
#[inline(always)]
fn equal_ends(left: Value, right: Value) -> bool {
    let (Some(one), Some(other)) = (Vector::from_value(left), Vector::from_value(right)) else {
        return equal_leaves(left, right);
    };
    let mut items = one.iter().zip(other.iter());
    one.len() == other.len()
        && items
            .find(|(one, other)| one != other)
            .is_none_or(|(one, other)| {
                may_be_equal(one, other) && Comparison::<false>::run(left, right)
            })
}

/// Compares values that are not both pairs or both vectors.
#[inline]
fn equal_leaves(left: Value, right: Value) -> bool {
    match (Text::from_value(left), Text::from_value(right)) {
        (Some(left), Some(right)) => same_bytes(left.cells(), right.cells()),
        _ => equal_numeric(left, right),
    }
}

/// Kept apart so that strings, the commonest leaves, do not pay for its registers.
#[inline(never)]
fn equal_numeric(left: Value, right: Value) -> bool {
    match (Numbers::from_value(left), Numbers::from_value(right)) {
        (Some(left), Some(right)) => {
            left.element() == right.element() && same_bytes(left.bytes(), right.bytes())
        }
        _ => eqv(left, right),
    }
}

/// Whether both are inexact numbers, and `=`.
fn are_equal_and_inexact(left: Value, right: Value) -> bool {
    let parts = |value| match halves::split(value, Kind::Compnum) {
        Some([real, imaginary]) => as_flonum(real).zip(as_flonum(imaginary)),
        None => as_flonum(value).zip(Some(0.0)),
    };
    parts(left).is_some_and(|left| Some(left) == parts(right))
}

/// `T` is a byte or a character, and so has no padding.
fn same_bytes<T>(left: &[Cell<T>], right: &[Cell<T>]) -> bool {
    let size = size_of_val(left);
    // SAFETY: both slices have this many bytes, all initialised.
    size == size_of_val(right)
        && unsafe { libc::memcmp(left.as_ptr().cast(), right.as_ptr().cast(), size) } == 0
}

entries! {
    "%eqv?" fn is_eqv(left: Value, right: Value) -> bool {
        Ok(eqv(left, right))
    }

    "%equal?" fn is_equal(left: Value, right: Value) -> bool {
        Ok(left == right || glance(left, right))
    }

    "%eqv-by-value?" fn is_eqv_by_value(left: Value, right: Value) -> bool {
        Ok(eqv(left, right) || are_equal_and_inexact(left, right))
    }

    "%equal-by-value?" fn is_equal_by_value(left: Value, right: Value) -> bool {
        Ok(Comparison::<true>::run(left, right))
    }
}
