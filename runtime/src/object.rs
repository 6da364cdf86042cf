//! Safe views of heap objects.
//!
//! Each view wraps a value whose type has been checked. Nothing moves while the runtime runs, so a
//! view and the slices that it lends stay valid until the entry returns. The slices are of
//! [`Cell`]s, because two arguments may be the same object.

use std::cell::Cell;
use std::slice;

use hoist_abi::layout::{WORD, record_type};
use hoist_abi::{Element, Header, Kind, Tag, Value};

use crate::entry::Argument;
use crate::error::{Error, Result};
use crate::gc;

/// `count` elements of an object, starting at its word `first`.
///
/// # Safety
/// `object` must point to an object that holds that many valid `T`s there.
unsafe fn cells<T>(object: Value, first: usize, count: usize) -> &'static [Cell<T>] {
    // SAFETY: the caller's promise. Objects are aligned to a word.
    unsafe {
        slice::from_raw_parts(
            (object.address() as usize + first * WORD) as *const Cell<T>,
            count,
        )
    }
}

fn first_word(object: Value) -> Value {
    debug_assert!(object.is_pointer());
    // SAFETY: callers pass pointers, and every object has at least one word.
    unsafe { cells(object, 0, 1)[0].get() }
}

/// A new object of `words` words that begins with `first`. The caller fills in the rest.
fn allocate(tag: Tag, first: Value, words: usize) -> Value {
    let start = gc::allocate(words);
    // SAFETY: the allocation has at least one word.
    unsafe { start.write(first) };
    Value::pointer(start as u64, tag)
}

fn allocate_headed(kind: Kind, length: usize) -> Value {
    gc::check_length(length);
    let header = Header { kind, length };
    allocate(Tag::Object, header.encode(), header.words())
}

/// Fills the cells of a new object. If `items` runs out, `padding` fills the rest.
#[inline]
fn initialise<T: Copy>(cells: &[Cell<T>], mut items: impl Iterator<Item = T>, padding: T) {
    for cell in cells {
        cell.set(items.next().unwrap_or(padding));
    }
}

/// The header of a value that has one and is not a procedure.
#[inline]
pub fn header(value: Value) -> Option<Header> {
    value
        .has_tag(Tag::Object)
        .then(|| Header::decode(first_word(value)))
        .flatten()
}

#[inline]
pub fn kind(value: Value) -> Option<Kind> {
    header(value).map(|header| header.kind)
}

fn length(object: Value) -> usize {
    (first_word(object).0 >> Value::PAYLOAD_SHIFT) as usize
}

/// Fails if `object` is a literal constant. Call it before changing an argument.
pub fn check_mutable(object: impl Into<Value>) -> Result<()> {
    let object = object.into();
    if gc::is_immutable(object) {
        Err(Error::new("cannot change a constant", &[object]))
    } else {
        Ok(())
    }
}

/// Copies between slices of equal length, which may overlap. For values, see [`Vector::copy_from`].
pub fn copy<T: Copy>(to: &[Cell<T>], from: &[Cell<T>]) {
    assert_eq!(to.len(), from.len());
    // SAFETY: both slices have this length, and cells may be written through a shared reference.
    unsafe {
        std::ptr::copy(
            from.as_ptr().cast::<T>(),
            to.as_ptr().cast::<T>().cast_mut(),
            to.len(),
        )
    }
}

macro_rules! view {
    ($(#[$attribute:meta])* $name:ident, $expected:literal, |$value:ident| $test:expr) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub struct $name(Value);

        impl Argument for $name {
            const EXPECTED: &'static str = $expected;
            #[inline]
            fn from_value($value: Value) -> Option<Self> {
                $test.then_some(Self($value))
            }
        }

        impl From<$name> for Value {
            fn from(view: $name) -> Self {
                view.0
            }
        }
    };
}

view!(Pair, "a pair", |value| value.has_tag(Tag::Pair));
view!(Vector, "a vector", |value| value.has_tag(Tag::Vector));
view!(
    /// A Scheme string.
    Text, "a string", |value| kind(value) == Some(Kind::String));
view!(Bytevector, "a bytevector", |value| kind(value)
    == Some(Kind::U8Vector));
view!(
    /// A number vector of any element type, a bytevector included.
    Numbers, "a number vector", |value| kind(value).and_then(Kind::element).is_some());
view!(Bignum, "a bignum", |value| matches!(
    kind(value),
    Some(Kind::PositiveBignum | Kind::NegativeBignum)
));
view!(
    /// An object with a header whose fields are values: a ratnum, a port, a record type and so on.
    Compound, "an object with fields", |value| kind(value).is_some_and(|kind| !kind.is_raw()));
view!(Record, "a record", |value| value.has_tag(Tag::Object)
    && first_word(value).is_pointer());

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

pub fn list(items: &[Value]) -> Value {
    items
        .iter()
        .rfold(Value::NULL, |rest, &item| cons(item, rest))
}

/// The cars of a chain of pairs. If that is circular, there is no end to them.
pub fn elements(list: Value) -> impl Iterator<Item = Value> {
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
        cells.iter().for_each(|cell| cell.set(value));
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

impl Text {
    pub fn new(length: usize, fill: char) -> Self {
        Self::from_iter(length, std::iter::repeat(fill))
    }

    /// A string of the first `length` characters.
    pub fn from_iter(length: usize, characters: impl Iterator<Item = char>) -> Self {
        let text = Self(allocate_headed(Kind::String, length));
        // SAFETY: the object has room for `length` characters, and any bits are a `u32`.
        initialise(
            unsafe { cells(text.0, 1, length) },
            characters.map(u32::from),
            0,
        );
        text
    }

    /// A new string of the given pieces, one after another.
    pub fn concatenate<'a>(pieces: impl Iterator<Item = &'a [Cell<char>]> + Clone) -> Self {
        let text = Self(allocate_headed(
            Kind::String,
            pieces.clone().map(<[_]>::len).sum(),
        ));
        let mut rest = text.cells();
        for piece in pieces {
            let (here, after) = rest.split_at(piece.len());
            copy(here, piece);
            rest = after;
        }
        text
    }

    pub fn cells(self) -> &'static [Cell<char>] {
        // SAFETY: a string holds as many scalar values as its header says.
        unsafe { cells(self.0, 1, length(self.0)) }
    }

    pub fn chars(self) -> impl DoubleEndedIterator<Item = char> + ExactSizeIterator + Clone {
        self.cells().iter().map(Cell::get)
    }
}

impl From<&str> for Text {
    fn from(source: &str) -> Self {
        if source.is_ascii() {
            Self::from_iter(source.len(), source.bytes().map(char::from))
        } else {
            Self::from_iter(source.chars().count(), source.chars())
        }
    }
}

impl From<Text> for String {
    fn from(text: Text) -> Self {
        text.chars().collect()
    }
}

impl Numbers {
    /// A vector of zeros.
    pub fn new(element: Element, length: usize) -> Self {
        let numbers = Self(allocate_headed(element.kind(), length));
        numbers.bytes().iter().for_each(|byte| byte.set(0));
        numbers
    }

    pub fn element(self) -> Element {
        kind(self.0)
            .and_then(Kind::element)
            .expect("the view was checked")
    }

    pub fn len(self) -> usize {
        length(self.0)
    }

    /// The elements, packed little-endian.
    pub fn bytes(self) -> &'static [Cell<u8>] {
        // SAFETY: the header counts elements of this size.
        unsafe { cells(self.0, 1, self.len() * self.element().size()) }
    }
}

impl Bytevector {
    /// A bytevector of zeros.
    pub fn new(length: usize) -> Self {
        Self(Numbers::new(Element::U8, length).0)
    }

    pub fn bytes(self) -> &'static [Cell<u8>] {
        // SAFETY: the header counts the bytes.
        unsafe { cells(self.0, 1, length(self.0)) }
    }
}

impl Bignum {
    /// `limbs` has no leading zero, and the number does not fit a fixnum.
    pub fn new(is_negative: bool, limbs: &[u64]) -> Self {
        let kind = if is_negative {
            Kind::NegativeBignum
        } else {
            Kind::PositiveBignum
        };
        let bignum = Self(allocate_headed(kind, limbs.len()));
        // SAFETY: the object has room for these limbs.
        unsafe { cells(bignum.0, 1, limbs.len()) }
            .iter()
            .zip(limbs)
            .for_each(|(cell, &limb)| cell.set(limb));
        bignum
    }

    pub fn is_negative(self) -> bool {
        kind(self.0) == Some(Kind::NegativeBignum)
    }

    /// The magnitude, least significant limb first.
    pub fn limbs(self) -> &'static [u64] {
        // SAFETY: the header counts the limbs, and they never change.
        unsafe { slice::from_raw_parts((self.0.address() as *const u64).add(1), length(self.0)) }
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

#[inline]
pub fn flonum(number: f64) -> Value {
    Value::try_flonum(number).unwrap_or_else(|| {
        let object = allocate_headed(Kind::Flonum, 1);
        // SAFETY: the object has room for one float.
        unsafe { cells(object, 1, 1)[0].set(number) };
        object
    })
}

#[inline]
pub fn as_flonum(value: Value) -> Option<f64> {
    value.as_immediate_flonum().or_else(|| {
        // SAFETY: a boxed flonum holds one float.
        (kind(value) == Some(Kind::Flonum)).then(|| unsafe { cells(value, 1, 1)[0].get() })
    })
}

entries! {
    "%make-vector" fn make_vector(length: usize, fill: Value) -> Vector {
        gc::check_room(length, WORD)?;
        Ok(Vector::new(length, fill))
    }

    "%make-record" fn make_record(record_type: Compound, fill: Value) -> Record {
        if record_type.kind() != Kind::RecordType {
            return Err(Error::expected("a record type", record_type.into()));
        }
        let words = 1 + Record::field_count(record_type);
        let record = Record(allocate(Tag::Object, record_type.0, words));
        record.cells().iter().for_each(|cell| cell.set(fill));
        Ok(record)
    }

    "%make-record-type" fn make_record_type(
        name: Value, field_names: Value, is_opaque: Value,
    ) -> Compound {
        let count = elements(field_names).count().into();
        Ok(Compound::new(Kind::RecordType, &[count, name, field_names, is_opaque]))
    }

    /// `eqv?` of two values that are not `eq?`, or are: numbers are compared by their contents.
    "%eqv?" fn is_eqv(left: Value, right: Value) -> bool {
        Ok(eqv(left, right))
    }
}

pub fn eqv(left: Value, right: Value) -> bool {
    left == right
        || match header(left)
            .filter(|&found| header(right) == Some(found))
            .map(|found| found.kind)
        {
            Some(Kind::Flonum | Kind::PositiveBignum | Kind::NegativeBignum) => {
                Bignum(left).limbs() == Bignum(right).limbs()
            }
            Some(Kind::Ratnum | Kind::Compnum) => {
                (0..2).all(|part| eqv(Compound(left).get(part), Compound(right).get(part)))
            }
            _ => false,
        }
}
