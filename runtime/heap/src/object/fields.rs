//! The objects that hold values. Each store goes through the write barrier.

use std::cell::Cell;
use std::ops::Range;

use hoist_abi::{Kind, Tag};

use super::{
    Compound, Pair, Vector, allocate, allocate_headed, cells, copy, first_word, initialise, kind,
    length,
};
use crate::gc;
use crate::value::Value;
use crate::word::{self, Word};

/// The fields of an object, for the barrier.
#[inline(always)]
fn words(fields: &[Cell<Value>]) -> &[Cell<Word>] {
    // SAFETY: a value has the layout of its word.
    unsafe { std::slice::from_raw_parts(fields.as_ptr().cast(), fields.len()) }
}

#[inline(always)]
fn store(fields: &[Cell<Value>], index: usize, value: Value) {
    // SAFETY: the slot is in a heap object.
    unsafe { gc::store(&words(fields)[index], value.word()) }
}

fn remember_all(fields: &[Cell<Value>]) {
    // SAFETY: the slots are in one heap object.
    unsafe { gc::remember_all(words(fields)) }
}

impl Pair {
    /// A new pair.
    #[inline]
    pub fn new(car: Value, cdr: Value) -> Self {
        // SAFETY: a pair is two words, and the second is filled at once.
        let pair = Self(unsafe { allocate(Tag::Pair, car.word(), 2) });
        pair.fields()[1].set(cdr);
        pair
    }

    #[inline(always)]
    fn fields(&self) -> &[Cell<Value>] {
        // SAFETY: a pair is two values.
        unsafe { cells(&self.0, 0, 2) }
    }

    /// The first field.
    #[inline]
    pub fn car(self) -> Value {
        self.fields()[0].get()
    }

    /// The second field.
    #[inline]
    pub fn cdr(self) -> Value {
        self.fields()[1].get()
    }

    /// Changes the first field.
    #[inline]
    pub fn set_car(self, value: Value) {
        store(self.fields(), 0, value);
    }

    /// Changes the second field.
    #[inline]
    pub fn set_cdr(self, value: Value) {
        store(self.fields(), 1, value);
    }
}

/// A new pair, as a value.
#[inline]
pub fn cons(car: Value, cdr: Value) -> Value {
    Pair::new(car, cdr).into()
}

/// A new list of `items`.
pub fn collect(items: impl DoubleEndedIterator<Item = impl Into<Value>>) -> Value {
    items.rfold(Value::NULL, |rest, item| cons(item.into(), rest))
}

/// A new list of the elements of a slice.
pub fn list(items: &[Value]) -> Value {
    collect(items.iter().copied())
}

/// The cars of a chain of pairs. If that is circular, there is no end to them.
#[inline]
pub fn cars(list: Value) -> impl Iterator<Item = Value> {
    std::iter::successors(Pair::from_value(list), |pair| Pair::from_value(pair.cdr()))
        .map(Pair::car)
}

impl Vector {
    /// A vector whose elements are all `fill`.
    #[inline]
    pub fn new(length: usize, fill: Value) -> Self {
        gc::check_length(length);
        // SAFETY: the first word gives the size, and the elements are filled at once.
        unsafe {
            let vector = Self(allocate(Tag::Vector, length.into(), 1 + length));
            gc::fill_new(vector.0.word(), words(vector.cells()), fill.word());
            vector
        }
    }

    /// A vector of the first `length` items.
    #[inline]
    pub fn from_iter(length: usize, items: impl Iterator<Item = Value>) -> Self {
        gc::check_length(length);
        // SAFETY: the first word gives the size, and the elements are filled at once.
        let vector = Self(unsafe { allocate(Tag::Vector, length.into(), 1 + length) });
        initialise(vector.cells(), items, Value::FALSE);
        vector
    }

    /// A weak vector with room for `count` keys, each followed by its value. `rule` is 1 for weak
    /// keys, 2 for weak values, 3 for both, or a guardian's queue. It and a link come last.
    pub fn weak(count: usize, rule: Value) -> Self {
        let vector = Self::new(2 * count + 2, Value::FALSE);
        // SAFETY: the link is the empty list, or a vector that the collector keeps up to date.
        let link = unsafe { Value::from_word(gc::enlist(vector.0.word())) };
        vector.set(2 * count, rule);
        vector.set(2 * count + 1, link);
        vector
    }

    /// A vector of the elements of a slice.
    pub fn from_slice(items: &[Value]) -> Self {
        Self::from_iter(items.len(), items.iter().copied())
    }

    #[inline(always)]
    fn cells(&self) -> &[Cell<Value>] {
        // SAFETY: the first word is the number of values that follow it.
        unsafe { cells(&self.0, 1, self.len()) }
    }

    /// The number of elements.
    #[inline]
    pub fn len(self) -> usize {
        (first_word(self.0).0 >> Word::FIXNUM_SHIFT) as usize
    }

    /// An element. It panics if the index is out of range.
    #[inline]
    pub fn get(self, index: usize) -> Value {
        self.cells()[index].get()
    }

    /// The elements, in order.
    #[inline]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator {
        self.cells().iter().map(Cell::get)
    }

    /// Changes an element. It panics if the index is out of range.
    #[inline]
    pub fn set(self, index: usize, value: Value) {
        store(self.cells(), index, value);
    }

    /// Stores one value in a range of elements.
    pub fn fill(self, range: Range<usize>, value: Value) {
        let cells = &self.cells()[range];
        word::fill(words(cells), value.word());
        if gc::is_young(value.word()) {
            remember_all(cells);
        }
    }

    /// Copies a range of `from`, which may be this vector, to the index `at`.
    pub fn copy_from(self, at: usize, from: Self, range: Range<usize>) {
        let cells = &self.cells()[at..at + range.len()];
        copy(cells, &from.cells()[range]);
        remember_all(cells);
    }
}

impl Compound {
    #[inline(always)]
    pub(super) fn is_kind(kind: Kind) -> bool {
        kind > Kind::Closure && kind != Kind::RecordType && !kind.is_raw()
    }

    /// An object with these fields.
    #[inline]
    pub fn new(kind: Kind, fields: &[Value]) -> Self {
        Self::from_iter(kind, fields.len(), fields.iter().copied())
    }

    /// An object of the first `length` fields.
    #[inline]
    pub fn from_iter(kind: Kind, length: usize, fields: impl Iterator<Item = Value>) -> Self {
        assert!(Self::is_kind(kind));
        // SAFETY: the fields are filled at once.
        let object = Self(unsafe { allocate_headed(kind, length) });
        initialise(object.cells(), fields, Value::FALSE);
        object
    }

    #[inline(always)]
    fn cells(&self) -> &[Cell<Value>] {
        // SAFETY: the header counts the fields.
        unsafe { cells(&self.0, 1, self.len()) }
    }

    /// The kind in the header.
    #[inline]
    pub fn kind(self) -> Kind {
        kind(self.0).expect("the view was checked")
    }

    /// The number of fields.
    #[inline]
    pub fn len(self) -> usize {
        length(self.0)
    }

    /// A field. It panics if the index is out of range.
    #[inline]
    pub fn get(self, index: usize) -> Value {
        self.cells()[index].get()
    }

    /// Changes a field. It panics if the index is out of range.
    #[inline]
    pub fn set(self, index: usize, value: Value) {
        store(self.cells(), index, value);
    }
}
