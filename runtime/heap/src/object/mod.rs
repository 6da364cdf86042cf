//! Safe views of heap objects.
//!
//! Each view wraps a value whose type has been checked, and lends the object's contents. The
//! slices are of [`Cell`]s, because two arguments may be the same object.

#![expect(clippy::len_without_is_empty, reason = "no caller asks that")]

mod fields;
mod floats;
pub mod halves;
mod lifetime;
mod raw;
mod record;
mod span;

use std::cell::Cell;
use std::slice;

use hoist_abi::image::Procedure;
use hoist_abi::layout::WORD;
use hoist_abi::{Header, Kind, Kinds, Tag};

use crate::value::Value;
use crate::word::Word;
pub use crate::word::copy;
use crate::{gc, image};
pub use fields::{cars, collect, cons, list};
pub use lifetime::{Pinned, identity, watch};
pub use raw::{as_flonum, flonum};
pub use span::Span;

/// `count` elements of an object, starting at its word `first`.
///
/// # Safety
/// `object` must point to an object that holds that many `T`s there.
#[inline(always)]
unsafe fn cells<T>(object: &Value, first: usize, count: usize) -> &[Cell<T>] {
    let start = object.word().address() as usize + first * WORD;
    // SAFETY: the caller's promise. Objects are aligned to a word.
    unsafe { slice::from_raw_parts(start as *const Cell<T>, count) }
}

#[inline(always)]
fn first_word(object: Value) -> Word {
    debug_assert!(object.is_pointer());
    // SAFETY: callers pass pointers, and every object has at least one word.
    unsafe { cells(&object, 0, 1)[0].get() }
}

/// A new object of `words` words that begins with `first`.
///
/// # Safety
/// The three must agree, and the caller must fill in the rest.
#[inline(always)]
unsafe fn allocate(tag: Tag, first: Word, words: usize) -> Value {
    let start = gc::allocate(words);
    // SAFETY: the allocation has at least one word.
    unsafe {
        start.write(first);
        Value::from_word(Word::pointer(start as u64, tag))
    }
}

/// # Safety
/// The caller must fill in what follows the header.
#[inline]
unsafe fn allocate_headed(kind: Kind, length: usize) -> Value {
    gc::check_length(length);
    let header = Header { kind, length };
    // SAFETY: the header gives the size.
    unsafe { allocate(Tag::Object, header.encode(), header.words()) }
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

/// The kind in that header.
#[inline]
pub fn kind(value: Value) -> Option<Kind> {
    header(value).map(|header| header.kind)
}

/// The type of a value, as the compiler knows types.
#[inline(always)]
pub fn type_of(value: Value) -> Kinds {
    if value.has_tag(Tag::Object) {
        kind(value).map_or(Kinds::RECORD, Kinds::of_headed)
    } else {
        Kinds::of_unheaded(value.word())
    }
}

#[inline(always)]
fn length(object: Value) -> usize {
    (first_word(object).0 >> Word::PAYLOAD_SHIFT) as usize
}

/// Whether an object is a literal constant, which must not be changed.
#[inline]
pub fn is_immutable(object: Value) -> bool {
    image::is_immutable(object.word())
}

fn description(procedure: Value) -> Option<&'static Procedure> {
    let header = procedure
        .has_tag(Tag::Procedure)
        .then(|| first_word(procedure))?;
    image::procedure_at(header.0 >> (8 * Header::CODE_OFFSET))
}

/// The name that a compiled procedure was defined with.
pub fn procedure_name(procedure: Value) -> Option<&'static str> {
    image::string(description(procedure)?.name)
}

/// Whether this is a compiled procedure that takes `count` arguments. `count` must be below 32.
pub fn accepts(procedure: Value, count: usize) -> bool {
    description(procedure).is_some_and(|it| it.counts >> count & 1 == 1)
}

/// The values that a closure has captured. Any other value has none.
pub fn captured(procedure: &Value) -> impl Iterator<Item = Value> {
    let is_closure = procedure.has_tag(Tag::Procedure);
    let header = is_closure.then(|| Header::decode(first_word(*procedure)));
    // SAFETY: a closure's header counts the values that follow it.
    let fields = (header.flatten()).map(|header| unsafe { cells(procedure, 1, header.length) });
    fields.into_iter().flatten().map(Cell::get)
}

/// Copies from outside the heap, as much as both slices hold.
#[inline(always)]
pub fn write<T: Copy>(to: &[Cell<T>], from: &[T]) {
    for (cell, &item) in to.iter().zip(from) {
        cell.set(item);
    }
}

/// Converts each element of `from` into the start of `to`.
///
/// A block takes a few vector instructions. The last overlaps the one before, so that the short
/// strings of most programs need no slow loop for what is left over.
#[inline(always)]
pub fn convert<A: Copy, B>(to: &[Cell<B>], from: &[Cell<A>], each: impl Fn(A) -> B) {
    const BLOCK: usize = 16;
    let to = &to[..from.len()];
    let (Some(last_to), Some(last_from)) = (to.last_chunk(), from.last_chunk()) else {
        return (to.iter().zip(from)).for_each(|(to, from)| to.set(each(from.get())));
    };
    let blocks = to.as_chunks().0.iter().zip(from.as_chunks().0);
    let block = |to: &[Cell<B>; BLOCK], from: &[Cell<A>; BLOCK]| {
        let items: [A; BLOCK] = std::array::from_fn(|index| from[index].get());
        (to.iter().zip(items)).for_each(|(to, item)| to.set(each(item)));
    };
    blocks.for_each(|(to, from)| block(to, from));
    block(last_to, last_from);
}

macro_rules! view {
    ($(#[$attribute:meta])* $name:ident, |$value:ident| $test:expr) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub struct $name(Value);

        impl $name {
            /// The view, if the value is of this type.
            #[inline]
            pub fn from_value($value: Value) -> Option<Self> {
                $test.then_some(Self($value))
            }
        }

        impl From<$name> for Value {
            #[inline]
            fn from(view: $name) -> Self {
                view.0
            }
        }
    };
}

view! {
    /// A pair.
    Pair, |value| value.has_tag(Tag::Pair)
}
view! {
    /// A vector of values.
    Vector, |value| value.has_tag(Tag::Vector)
}
view! {
    /// A flat vector or record, which holds raw floats.
    Floats, |value| matches!(kind(value), Some(Kind::FloatVector | Kind::FloatRecord))
}
view! {
    /// A Scheme string.
    Text, |value| kind(value) == Some(Kind::String)
}
view! {
    /// A bytevector.
    Bytevector, |value| kind(value) == Some(Kind::U8Vector)
}
view! {
    /// A number vector of any element type, a bytevector included.
    Numbers, |value| kind(value).and_then(Kind::element).is_some()
}
view! {
    /// An integer that does not fit a fixnum.
    Bignum, |value| matches!(kind(value), Some(Kind::PositiveBignum | Kind::NegativeBignum))
}
view! {
    /// An object with a header whose fields may hold any values: a box, a port and so on.
    Compound, |value| kind(value).is_some_and(Compound::is_kind)
}
view! {
    /// A record type. The collector takes the size of a record from it, so it never changes.
    RecordType, |value| kind(value) == Some(Kind::RecordType)
}
view! {
    /// An instance of a record type.
    Record, |value| value.has_tag(Tag::Object) && first_word(value).is_pointer()
}

/// Numbers are compared by their contents, and all else by identity.
#[inline]
pub fn eqv(left: Value, right: Value) -> bool {
    left == right || same_contents(left, right)
}

fn same_contents(left: Value, right: Value) -> bool {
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
