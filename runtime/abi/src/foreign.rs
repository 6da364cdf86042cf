//! The C types that Scheme can name, and the frame in which C's arguments reach a callback.

use crate::Element;

/// How a C type is held, and which Scheme values stand for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    /// An exact integer. As in C, one of either sign will do if its bits fit.
    Integer(Element),
    /// A flonum.
    Float(Element),
    /// An exact integer, or `#f` for the null pointer.
    Address,
    /// An `int`, which is zero for `#f`.
    Boolean,
    /// An `unsigned char`, as a character.
    Character,
    /// A `char *` to a copy of a string in UTF-8, or `#f`.
    Text,
    /// A pointer to the contents of a number vector, or `#f`.
    Bytes,
    /// No value.
    Void,
}

/// The names of the types. They are the same on every target.
pub const TYPES: &[(&[&str], Class)] = {
    use {Class::*, Element::*};
    &[
        (&["integer-8"], Integer(S8)),
        (&["unsigned-8"], Integer(U8)),
        (&["integer-16", "short"], Integer(S16)),
        (&["unsigned-16", "unsigned-short"], Integer(U16)),
        (&["integer-32", "int"], Integer(S32)),
        (&["unsigned-32", "unsigned", "unsigned-int"], Integer(U32)),
        (&["integer-64", "long", "long-long"], Integer(S64)),
        (&["ssize_t", "ptrdiff_t", "iptr"], Integer(S64)),
        (&["unsigned-64", "unsigned-long"], Integer(U64)),
        (&["unsigned-long-long", "size_t", "uptr"], Integer(U64)),
        (&["float", "single-float"], Float(F32)),
        (&["double", "double-float"], Float(F64)),
        (&["void*"], Address),
        (&["boolean"], Boolean),
        (&["char"], Character),
        (&["string", "utf-8"], Text),
        (&["u8*"], Bytes),
        (&["void"], Void),
    ]
};

impl Class {
    /// The class of the type with a name.
    pub fn named(name: &str) -> Option<Self> {
        let found = TYPES.iter().find(|(names, _)| names.contains(&name));
        found.map(|&(_, class)| class)
    }

    /// What the machine sees.
    pub fn element(self) -> Option<Element> {
        match self {
            Self::Integer(element) | Self::Float(element) => Some(element),
            Self::Address | Self::Text | Self::Bytes => Some(Element::U64),
            Self::Boolean => Some(Element::S32),
            Self::Character => Some(Element::U8),
            Self::Void => None,
        }
    }

    /// Whether C gets a pointer into the Scheme heap, which is good only during a call.
    pub fn is_borrowed(self) -> bool {
        matches!(self, Self::Text | Self::Bytes)
    }

    /// The values that it takes, for an error message.
    pub fn expected(self) -> String {
        match self {
            Self::Integer(element) => {
                format!("an exact integer that fits {} bits", 8 * element.size())
            }
            Self::Float(_) => "an inexact real number".into(),
            Self::Address => "an address or #f".into(),
            Self::Character => "a character below #\\x100".into(),
            Self::Text => "a string or #f".into(),
            Self::Bytes => "a bytevector, a number vector or #f".into(),
            Self::Boolean | Self::Void => "a value".into(),
        }
    }
}

/// The least and the greatest integer whose bits fit an element.
pub const fn integer_range(element: Element) -> (i128, i128) {
    let bits = 8 * element.size();
    (-(1 << (bits - 1)), (1 << bits) - 1)
}

/// Calls `VmState::c_function` on the process's own stack, with the C arguments that it is given.
pub const CALL: &str = "hoist_call_c";
/// Both targets pass this many floats in registers.
pub const FLOAT_REGISTERS: usize = 8;

/// Offsets in the frame of a callback. Its result goes in the first word.
pub mod frame {
    /// The arguments that came in float registers.
    pub const FLOATS: usize = 0;
    /// Those that came in integer registers.
    pub const INTEGERS: usize = 64;
    /// What the runtime restores when the callback returns.
    pub const SAVED: usize = 128;
    /// The arguments that the caller has put on the stack.
    pub const STACK: usize = 208;
}

/// Where an argument is passed, with its index among those that are passed there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// In an integer register.
    Integer(usize),
    /// In a float register.
    Float(usize),
    /// In a word of the stack.
    Stack(usize),
}

/// Deals arguments out to registers and the stack, from left to right.
pub struct Places {
    integers: std::ops::Range<usize>,
    floats: std::ops::Range<usize>,
    words: usize,
}

impl Places {
    /// For the first argument of a call, on aarch64 or else on x86-64.
    pub fn new(is_aarch64: bool) -> Self {
        Self {
            integers: 0..if is_aarch64 { 8 } else { 6 },
            floats: 0..FLOAT_REGISTERS,
            words: 0,
        }
    }

    /// The place of the next argument.
    pub fn place(&mut self, class: Class) -> Place {
        let register = match class {
            Class::Float(_) => self.floats.next().map(Place::Float),
            _ => self.integers.next().map(Place::Integer),
        };
        register.unwrap_or_else(|| {
            self.words += 1;
            Place::Stack(self.words - 1)
        })
    }
}
