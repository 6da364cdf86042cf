//! A Scheme value that is known to be genuine.

use std::convert::Infallible;
use std::marker::PhantomData;

use hoist_abi::{Kind, Tag};

use crate::word::Word;

/// A Scheme value, valid until the entry that has it returns. `==` is `eq?`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(Word, PhantomData<*const ()>);

impl Value {
    /// `#f`.
    pub const FALSE: Self = Self::immediate(Word::FALSE);
    /// `#t`.
    pub const TRUE: Self = Self::immediate(Word::TRUE);
    /// The empty list.
    pub const NULL: Self = Self::immediate(Word::NULL);
    /// The result of a procedure that has none to give.
    pub const UNSPECIFIED: Self = Self::immediate(Word::UNSPECIFIED);
    /// The end-of-file object.
    pub const EOF: Self = Self::immediate(Word::EOF);
    /// What a variable holds before its definition has run. Programs never see it.
    pub const UNBOUND: Self = Self::immediate(Word::UNBOUND);
    /// What an entry returns when it has an error to raise. Programs never see it.
    pub const FAILED: Self = Self::immediate(Word::FAILED);
    /// The largest fixnum.
    pub const FIXNUM_MAX: i64 = Word::FIXNUM_MAX;

    /// # Safety
    /// The word must be an immediate, or point to an object that is where it says.
    #[inline(always)]
    pub(crate) const unsafe fn from_word(word: Word) -> Self {
        Self(word, PhantomData)
    }

    #[inline(always)]
    pub(crate) const fn immediate(word: Word) -> Self {
        assert!(!word.is_pointer());
        Self(word, PhantomData)
    }

    /// The bits. There is no way back from them.
    #[inline(always)]
    pub const fn word(self) -> Word {
        self.0
    }

    /// A fixnum from a number that is known to fit.
    #[inline(always)]
    pub const fn fixnum(number: i64) -> Self {
        Self::immediate(Word::fixnum(number))
    }

    /// A fixnum, if the number fits.
    #[inline(always)]
    pub fn try_fixnum(number: i64) -> Option<Self> {
        Word::try_fixnum(number).map(Self::immediate)
    }

    /// The number, if this is a fixnum.
    #[inline(always)]
    pub const fn as_fixnum(self) -> Option<i64> {
        self.0.as_fixnum()
    }

    /// The character, if this is one.
    #[inline(always)]
    pub fn as_character(self) -> Option<char> {
        let code = (self.0.0 >> Word::PAYLOAD_SHIFT) as u32;
        // SAFETY: a value of this kind is only ever made from a scalar value.
        (self.0.0 as u8 == Kind::Character.byte())
            .then(|| unsafe { char::from_u32_unchecked(code) })
    }

    /// Whether this is anything but `#f`.
    #[inline(always)]
    pub const fn is_true(self) -> bool {
        self.0.is_true()
    }

    /// Whether this is an object, and not an immediate.
    #[inline(always)]
    pub const fn is_pointer(self) -> bool {
        self.0.is_pointer()
    }

    /// Whether this is a pointer with the tag.
    #[inline(always)]
    pub const fn has_tag(self, tag: Tag) -> bool {
        self.0.has_tag(tag)
    }
}

macro_rules! immediates {
    ($($type:ty),*) => {$(
        impl From<$type> for Value {
            #[inline(always)]
            fn from(native: $type) -> Self {
                Self::immediate(native.into())
            }
        }
    )*};
}

immediates!(bool, char, usize, ());

impl From<Infallible> for Value {
    fn from(never: Infallible) -> Self {
        match never {}
    }
}
