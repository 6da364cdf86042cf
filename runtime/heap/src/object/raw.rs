//! The objects that hold raw data, which the collector does not look at.

use std::cell::Cell;
use std::slice;

use hoist_abi::{Element, Header, Kind};

use super::{
    Bignum, Bytevector, Numbers, Span, Text, allocate_headed, cells, convert, copy, initialise,
    kind, length, write,
};
use crate::value::Value;
use crate::word::Word;

/// Copies `pieces` one after another into `room`, which must be as long as all of them.
#[inline]
fn join<T: Copy>(mut room: &[Cell<T>], pieces: impl Iterator<Item = impl AsRef<[Cell<T>]>>) {
    for piece in pieces {
        let (here, after) = room.split_at(piece.as_ref().len());
        copy(here, piece.as_ref());
        room = after;
    }
    assert!(room.is_empty());
}

impl Text {
    /// # Safety
    /// The word must point to a live string.
    #[inline]
    pub(crate) unsafe fn from_word(word: Word) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { Value::from_word(word) })
    }

    /// A string whose characters are all `fill`.
    #[inline]
    pub fn new(length: usize, fill: char) -> Self {
        Self::from_iter(length, std::iter::repeat(fill))
    }

    /// A string of the first `length` characters.
    #[inline]
    pub fn from_iter(length: usize, characters: impl Iterator<Item = char>) -> Self {
        // SAFETY: the object has room for `length` characters, and any bits are a `u32`.
        unsafe {
            let text = allocate_headed(Kind::String, length);
            initialise(cells(&text, 1, length), characters.map(u32::from), 0);
            Self(text)
        }
    }

    /// A string with a character for each byte.
    #[inline]
    pub fn from_latin1(bytes: &[Cell<u8>]) -> Self {
        // SAFETY: the object has room for these characters, and any bits are a `u32`.
        unsafe {
            let text = allocate_headed(Kind::String, bytes.len());
            convert(cells(&text, 1, bytes.len()), bytes, u32::from);
            Self(text)
        }
    }

    /// A new string of the given pieces, one after another.
    #[inline]
    pub fn concatenate(pieces: impl Iterator<Item = impl AsRef<[Cell<char>]>> + Clone) -> Self {
        let length = pieces.clone().map(|piece| piece.as_ref().len()).sum();
        // SAFETY: `join` fills all of it.
        let text = Self(unsafe { allocate_headed(Kind::String, length) });
        join(text.cells(), pieces);
        text
    }

    /// The characters, for reading and writing.
    #[inline]
    pub fn cells(&self) -> &[Cell<char>] {
        // SAFETY: a string holds as many scalar values as its header says.
        unsafe { cells(&self.0, 1, length(self.0)) }
    }

    /// The characters, in order.
    #[inline]
    pub fn chars(&self) -> impl DoubleEndedIterator<Item = char> + ExactSizeIterator + Clone {
        self.cells().iter().map(Cell::get)
    }
}

impl AsRef<[Cell<char>]> for Text {
    #[inline]
    fn as_ref(&self) -> &[Cell<char>] {
        self.cells()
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
    #[inline]
    pub fn new(element: Element, length: usize) -> Self {
        // SAFETY: the bytes are filled at once.
        let numbers = Self(unsafe { allocate_headed(element.kind(), length) });
        numbers.bytes().iter().for_each(|byte| byte.set(0));
        numbers
    }

    /// The type of the elements.
    #[inline]
    pub fn element(self) -> Element {
        kind(self.0)
            .and_then(Kind::element)
            .expect("the view was checked")
    }

    /// The number of elements.
    #[inline]
    pub fn len(self) -> usize {
        length(self.0)
    }

    /// The elements, packed little-endian.
    #[inline]
    pub fn bytes(&self) -> &[Cell<u8>] {
        // SAFETY: the header counts elements of this size.
        unsafe { cells(&self.0, 1, self.len() * self.element().size()) }
    }

    /// The same, to be held by value.
    #[inline]
    pub fn span(self) -> Span<u8> {
        let bytes = self.bytes();
        // SAFETY: the object stays where it is until the entry returns.
        unsafe { Span::new(bytes.as_ptr().cast(), bytes.len()) }
    }
}

impl Bytevector {
    /// A bytevector of zeros.
    #[inline]
    pub fn new(length: usize) -> Self {
        Self(Numbers::new(Element::U8, length).0)
    }

    /// A new bytevector of the given pieces, one after another.
    pub fn concatenate(pieces: impl Iterator<Item = impl AsRef<[Cell<u8>]>> + Clone) -> Self {
        let whole = Self::new(pieces.clone().map(|piece| piece.as_ref().len()).sum());
        join(whole.bytes(), pieces);
        whole
    }

    /// A new bytevector with these contents.
    pub fn copy_of(bytes: &[Cell<u8>]) -> Self {
        Self::concatenate(std::iter::once(bytes))
    }

    /// The bytes, for reading and writing.
    #[inline]
    pub fn bytes(&self) -> &[Cell<u8>] {
        // SAFETY: the header counts the bytes.
        unsafe { cells(&self.0, 1, length(self.0)) }
    }

    /// The same, to be held by value.
    #[inline]
    pub fn span(self) -> Span<u8> {
        // SAFETY: the object stays where it is until the entry returns.
        unsafe { Span::new(self.bytes().as_ptr().cast(), length(self.0)) }
    }

    /// The bytes as whole words.
    #[inline]
    pub fn words(&self) -> &[Cell<u64>] {
        // SAFETY: the bytes are aligned to a word, and any bits are a `u64`.
        unsafe { cells(&self.0, 1, length(self.0) / size_of::<u64>()) }
    }
}

impl AsRef<[Cell<u8>]> for Bytevector {
    #[inline]
    fn as_ref(&self) -> &[Cell<u8>] {
        self.bytes()
    }
}

impl Bignum {
    /// `limbs` has no leading zero, and the number does not fit a fixnum.
    #[inline]
    pub fn new(is_negative: bool, limbs: &[u64]) -> Self {
        // SAFETY: the object has room for these limbs.
        unsafe {
            let bignum = allocate_headed(Self::kind(is_negative), limbs.len());
            write(cells(&bignum, 1, limbs.len()), limbs);
            Self(bignum)
        }
    }

    /// The `count` limbs that `fill` writes, less any leading zeros. It may fit a fixnum.
    #[inline]
    pub fn build(is_negative: bool, count: usize, fill: impl FnOnce(&mut [u64])) -> Self {
        let kind = Self::kind(is_negative);
        // SAFETY: nothing else refers to the new object. The words that it loses are zero, which
        // is a value, so the heap can still be scanned.
        unsafe {
            let bignum = allocate_headed(kind, count);
            let start = bignum.word().address() as *mut Word;
            let limbs = slice::from_raw_parts_mut(start.add(1).cast(), count);
            fill(limbs);
            let top = limbs.iter().rposition(|&limb| limb != 0);
            let length = top.map_or(0, |top| top + 1);
            start.write(Header { kind, length }.encode());
            Self(bignum)
        }
    }

    fn kind(is_negative: bool) -> Kind {
        if is_negative {
            Kind::NegativeBignum
        } else {
            Kind::PositiveBignum
        }
    }

    /// Whether the number is below zero.
    #[inline]
    pub fn is_negative(self) -> bool {
        kind(self.0) == Some(Kind::NegativeBignum)
    }

    /// The magnitude, least significant limb first.
    #[inline]
    pub fn limbs(&self) -> &[u64] {
        let start = self.0.word().address() as *const u64;
        // SAFETY: the header counts the limbs, and they never change.
        unsafe { slice::from_raw_parts(start.add(1), length(self.0)) }
    }
}

/// A float as a value, boxed if it must be.
#[inline]
pub fn flonum(number: f64) -> Value {
    // SAFETY: the box has room for one float.
    let boxed = || unsafe {
        let object = allocate_headed(Kind::Flonum, 1);
        cells(&object, 1, 1)[0].set(number);
        object
    };
    Word::try_flonum(number).map_or_else(boxed, Value::immediate)
}

/// The float, if the value is one.
#[inline]
pub fn as_flonum(value: Value) -> Option<f64> {
    value.word().as_immediate_flonum().or_else(|| {
        // SAFETY: a boxed flonum holds one float.
        (kind(value) == Some(Kind::Flonum)).then(|| unsafe { cells(&value, 1, 1)[0].get() })
    })
}
