//! The objects that hold values. Each store goes through the write barrier.

use std::cell::Cell;

use hoist_abi::layout::record_type;
use hoist_abi::{Kind, Tag, Value};

use super::{
    Compound, Pair, Record, Vector, allocate, allocate_headed, cells, copy, first_word, initialise,
    kind, length,
};
use crate::entry::Argument;
use crate::gc;

impl Pair {
    #[inline]
    pub fn new(car: Value, cdr: Value) -> Self {
        let pair = Self(allocate(Tag::Pair, car, 2));
        pair.fields()[1].set(cdr);
        pair
    }

    fn fields(self) -> &'static [Cell<Value>] {
        // SAFETY: a pair is two values.
        unsafe { cells(self.0, 0, 2) }
    }

    pub fn car(self) -> Value {
        self.fields()[0].get()
    }

    pub fn cdr(self) -> Value {
        self.fields()[1].get()
    }

    pub fn set_car(self, value: Value) {
        gc::store(&self.fields()[0], value);
    }

    pub fn set_cdr(self, value: Value) {
        gc::store(&self.fields()[1], value);
    }
}

#[inline]
pub fn cons(car: Value, cdr: Value) -> Value {
    Pair::new(car, cdr).into()
}

/// A new list of `items`.
pub fn collect(items: impl DoubleEndedIterator<Item = impl Into<Value>>) -> Value {
    items.rfold(Value::NULL, |rest, item| cons(item.into(), rest))
}

pub fn list(items: &[Value]) -> Value {
    collect(items.iter().copied())
}

/// The cars of a chain of pairs. If that is circular, there is no end to them.
pub fn cars(list: Value) -> impl Iterator<Item = Value> {
    std::iter::successors(Pair::from_value(list), |pair| Pair::from_value(pair.cdr()))
        .map(Pair::car)
}

impl Vector {
    fn uninitialised(length: usize) -> Self {
        gc::check_length(length);
        Self(allocate(Tag::Vector, length.into(), 1 + length))
    }

    pub fn new(length: usize, fill: Value) -> Self {
        let vector = Self::uninitialised(length);
        vector.cells().iter().for_each(|cell| cell.set(fill));
        vector
    }

    /// A vector of the first `length` items.
    pub fn from_iter(length: usize, items: impl Iterator<Item = Value>) -> Self {
        let vector = Self::uninitialised(length);
        initialise(vector.cells(), items, Value::FALSE);
        vector
    }

    pub fn from_slice(items: &[Value]) -> Self {
        Self::from_iter(items.len(), items.iter().copied())
    }

    fn cells(self) -> &'static [Cell<Value>] {
        // SAFETY: the first word is the number of values that follow it.
        unsafe { cells(self.0, 1, self.len()) }
    }

    pub fn len(self) -> usize {
        (first_word(self.0).0 >> Value::FIXNUM_SHIFT) as usize
    }

    pub fn get(self, index: usize) -> Value {
        self.cells()[index].get()
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator {
        self.cells().iter().map(Cell::get)
    }

    pub fn set(self, index: usize, value: Value) {
        gc::store(&self.cells()[index], value);
    }

    pub fn fill(self, range: std::ops::Range<usize>, value: Value) {
        let cells = &self.cells()[range];
        for cell in cells {
            cell.set(value);
        }
        if gc::is_young(value) {
            gc::remember_all(cells);
        }
    }

    /// Copies a range of `from`, which may be this vector, to the index `at`.
    pub fn copy_from(self, at: usize, from: Self, range: std::ops::Range<usize>) {
        let cells = &self.cells()[at..at + range.len()];
        copy(cells, &from.cells()[range]);
        gc::remember_all(cells);
    }
}

impl Compound {
    pub fn new(kind: Kind, fields: &[Value]) -> Self {
        Self::from_iter(kind, fields.len(), fields.iter().copied())
    }

    /// An object of the first `length` fields.
    pub fn from_iter(kind: Kind, length: usize, fields: impl Iterator<Item = Value>) -> Self {
        assert!(kind > Kind::Closure && !kind.is_raw());
        let object = Self(allocate_headed(kind, length));
        initialise(object.cells(), fields, Value::FALSE);
        object
    }

    fn cells(self) -> &'static [Cell<Value>] {
        // SAFETY: the header counts the fields.
        unsafe { cells(self.0, 1, self.len()) }
    }

    pub fn kind(self) -> Kind {
        kind(self.0).expect("the view was checked")
    }

    pub fn len(self) -> usize {
        length(self.0)
    }

    pub fn get(self, index: usize) -> Value {
        self.cells()[index].get()
    }

    pub fn set(self, index: usize, value: Value) {
        gc::store(&self.cells()[index], value);
    }
}

impl Record {
    /// A record whose fields all hold `fill`, if `record_type` is one.
    pub fn new(record_type: Compound, fill: Value) -> Option<Self> {
        (record_type.kind() == Kind::RecordType).then(|| {
            let words = 1 + Self::field_count(record_type);
            let record = Self(allocate(Tag::Object, record_type.0, words));
            record.cells().iter().for_each(|cell| cell.set(fill));
            record
        })
    }

    /// The record's type; its fields are numbered in [`record_type`].
    pub fn record_type(self) -> Compound {
        Compound(first_word(self.0))
    }

    fn field_count(record_type: Compound) -> usize {
        (record_type.get(record_type::FIELD_COUNT).0 >> Value::FIXNUM_SHIFT) as usize
    }

    fn cells(self) -> &'static [Cell<Value>] {
        // SAFETY: the type gives the number of fields.
        unsafe { cells(self.0, 1, Self::field_count(self.record_type())) }
    }

    pub fn fields(self) -> impl DoubleEndedIterator<Item = Value> + ExactSizeIterator {
        self.cells().iter().map(Cell::get)
    }
}
