//! Safe views of heap objects.
//!
//! Each view wraps a value whose type has been checked. Nothing moves while the runtime runs, so a
//! view and the slices that it lends stay valid until the entry returns. The slices are of
//! [`Cell`]s, because two arguments may be the same object.

mod fields;
mod raw;

use std::cell::Cell;
use std::slice;

use hoist_abi::layout::WORD;
use hoist_abi::{Header, Kind, Tag, Value};

use crate::entry::Argument;
use crate::error::{Error, Result};
use crate::{gc, image};
pub use fields::{cars, collect, cons, list};
pub use raw::{as_flonum, flonum};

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
    if image::is_immutable(object) {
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
        );
    }
}

/// Copies from outside the heap, as much as both slices hold.
#[inline(always)]
pub fn write<T: Copy>(to: &[Cell<T>], from: &[T]) {
    for (cell, &item) in to.iter().zip(from) {
        cell.set(item);
    }
}

/// Copies `pieces` one after another into `room`, which is as long as all of them.
fn join<'a, T: Copy + 'a>(mut room: &[Cell<T>], pieces: impl Iterator<Item = &'a [Cell<T>]>) {
    for piece in pieces {
        let (here, after) = room.split_at(piece.len());
        copy(here, piece);
        room = after;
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

/// Numbers are compared by their contents, and all else by identity.
pub fn eqv(left: Value, right: Value) -> bool {
    if left == right {
        return true;
    }
    let shared = header(left).filter(|&found| header(right) == Some(found));
    match shared.map(|found| found.kind) {
        Some(Kind::Flonum | Kind::PositiveBignum | Kind::NegativeBignum) => {
            Bignum(left).limbs() == Bignum(right).limbs()
        }
        Some(Kind::Ratnum | Kind::Compnum) => {
            (0..2).all(|part| eqv(Compound(left).get(part), Compound(right).get(part)))
        }
        _ => false,
    }
}
