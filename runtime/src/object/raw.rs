//! The objects that hold raw data, which the collector does not look at.

use std::cell::Cell;
use std::slice;

use hoist_abi::{Element, Kind, Value};

use super::{
    Bignum, Bytevector, Numbers, Text, allocate_headed, cells, initialise, join, kind, length,
    write,
};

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
        join(text.cells(), pieces);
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

    /// A new bytevector of the given pieces, one after another.
    pub fn concatenate<'a>(pieces: impl Iterator<Item = &'a [Cell<u8>]> + Clone) -> Self {
        let length = pieces.clone().map(<[_]>::len).sum();
        let whole = Self::new(length);
        join(whole.bytes(), pieces);
        whole
    }

    pub fn copy_of(bytes: &[Cell<u8>]) -> Self {
        Self::concatenate(std::iter::once(bytes))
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
        write(unsafe { cells(bignum.0, 1, limbs.len()) }, limbs);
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
