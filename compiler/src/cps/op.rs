//! The operations and tests of the IR, and what passes may assume about each.

use hoist_abi::entries::{self, Entry};
use hoist_abi::{Element, Kinds};
use hoist_syntax::core::{Global, Local};

use super::FunctionId;
use super::foreign::{CFunction, kinds_of};

/// Only [`Op::Generic`] and [`Op::Entry`] check their operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// The operand, under a new name.
    Copy,
    /// The operand, which has just passed a test for these types, under a new name.
    Narrow(Kinds),
    /// The outcome of a test as a boolean.
    Test(Test),
    Allocate(Shape),
    Load(Field),
    /// The value is the last operand.
    Store(Field),
    VectorLength,
    /// The length of a string or a number vector.
    Length,
    /// The length of a vector that may or may not be flat.
    EitherLength,
    /// Stores any number or blank in a flat object. It takes the object, the index and the value.
    Encode(Field),
    /// The value for a raw float, which the object that is the first operand still has at the index
    /// that is the second.
    Decode,
    Generic(Generic),
    /// Arithmetic on fixnums for which [`Test::Fits`] holds.
    Fixnum(Arithmetic),
    /// Arithmetic on fixnums that keeps the low 61 bits. A shift is by less than 64.
    Wrapping(Arithmetic),
    /// Arithmetic on the low 64 bits of fixnums, words and constants, which gives a word. A shift
    /// is by less than 64 either way, and a divisor is not zero.
    Word(Arithmetic),
    Bits(Bits),
    /// One of the four basic operations.
    Flonum(Arithmetic),
    Math(Math),
    FixnumToFlonum,
    WordToFlonum,
    /// The float for a number that has passed [`Test::Convertible`].
    ToFlonum,
    FlonumToFixnum,
    CharacterToFixnum,
    FixnumToCharacter,
    BoxFlonum,
    UnboxFlonum,
    BoxWord,
    /// The low 64 bits of a fixnum or a word.
    UnboxWord,
    /// A fixnum made from the bits of any value.
    Address,
    Entry(&'static Entry),
    /// A call of the user's C, which may call back.
    CallC(&'static CFunction),
    /// A load from C's memory, at the sum of two fixnums.
    Peek(Element),
    /// A store there, of the third operand.
    Poke(Element),
    /// Only `pack` makes these, and no pass follows it.
    Spill(Spill),
}

/// A use of the words that a function has set aside in its frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spill {
    /// Writes the operand to this word.
    Store(u32),
    /// Reads this word.
    Load(u32),
    /// Overwrites the words from the first to before the second, so that they keep nothing alive.
    Clear(u32, u32),
}

/// A question that has no effect and cannot fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Is(Kinds),
    Eq,
    Fixnum(Comparison),
    Flonum(Comparison),
    Words(Comparison),
    /// Whether a value is an exact integer from 0 to 2⁶⁴ - 1.
    Word,
    /// Whether a value is a float, or a fixnum so small that a float has the same value.
    Convertible,
    /// Whether the first operand is a fixnum from zero to below the second, which is a length.
    Index,
    /// The same, for an operand that is known to be a fixnum.
    Below,
    /// Whether the word of a fixnum fits 32 bits. A sum of a few products of such is a fixnum.
    Small,
    /// Whether the operation on two fixnums surely has a fixnum result.
    Fits(Arithmetic),
    /// Whether the first operand is a record of the type that the second is.
    Record,
    /// The same, for a type whose records are flat.
    FloatRecord,
    /// Whether a raw float is not a NaN, and so is no blank.
    Ordered,
    RecordType,
    /// Whether a procedure returned this many values.
    Count(u32),
    /// Whether an object is not a constant.
    Mutable,
    /// The opposite.
    Constant,
    /// Whether a value is a pointer with the tag `Object`.
    Headed,
    Pointer,
    Young,
    /// Whether the global's definition has run.
    Defined(Global),
    /// Whether the content of a `letrec` variable's box is a value yet.
    Bound,
    /// Whether a walk that has come to the first operand, with the second as its count of steps,
    /// sees a cycle ahead. It looks only when the count is a power of two, and then not far.
    Circular,
    /// Whether a procedure's code is this dispatcher.
    Code(FunctionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Pair,
    Vector,
    /// The first operand is the type.
    Record,
    /// A flat vector, which holds raw floats.
    FloatVector,
    /// A flat record. The first operand is the type.
    FloatRecord,
    /// A complex number that is not real, from two floats.
    Compnum,
    /// The location of an assigned variable.
    Box(Local),
    Values,
    /// A procedure whose code is this dispatcher.
    Closure(FunctionId),
    /// The free variables of known functions, laid out like a closure.
    Environment(FunctionId),
}

/// A place in memory. The operands are the object, and then the index if the field has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    Car,
    Cdr,
    Box(Local),
    /// The second operand is the record's type.
    Record(u32),
    Captured(FunctionId, u32),
    /// One of multiple values.
    Value(u32),
    TypeOfRecord,
    Element,
    /// A field of a flat record. The second operand is the record's type.
    FloatRecord(u32),
    /// An element of a flat vector.
    FloatElement,
    Character,
    Packed(Element),
    /// A field of an object with a header.
    Slot,
    /// A field of a record of any type.
    AnyRecord,
    // These have no operands.
    Global(Global),
    Collections,
    FullCollections,
}

/// An operation on any two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Generic {
    Arithmetic(Arithmetic),
    Compare(Comparison),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    Modulo,
    And,
    Or,
    Xor,
    Shift,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// Operations on the 61 bits of fixnums.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bits {
    ShiftLeft,
    ShiftRight,
    Count,
    Length,
}

/// Functions of floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Math {
    Abs,
    Sqrt,
    Floor,
    Ceiling,
    Truncate,
    Round,
    Copysign,
    /// A product and a sum with one rounding, for the targets that have such an instruction.
    MultiplyAdd,
    /// A function of the C library.
    Library(&'static &'static str),
}

/// What an operation does besides computing its result, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// The same operands give the same result.
    None,
    /// The result holds until the field is written.
    Reads,
    /// The result may differ each time.
    Varies,
    /// May raise an error, but is otherwise like `None`.
    Fails,
    Writes,
    Any,
}

impl Op {
    pub fn entry(name: &str) -> Self {
        Self::Entry(entry(name))
    }

    pub fn effect(self) -> Effect {
        match self {
            Self::Test(test) if !test.is_stable() => Effect::Varies,
            Self::Load(Field::Captured(..) | Field::Value(_) | Field::TypeOfRecord) => Effect::None,
            Self::Allocate(_)
            | Self::Address
            | Self::Peek(_)
            | Self::Decode
            | Self::Load(Field::Collections | Field::FullCollections) => Effect::Varies,
            Self::Load(_) => Effect::Reads,
            Self::Store(_) | Self::Encode(_) | Self::Poke(_) | Self::Spill(_) => Effect::Writes,
            Self::Generic(_) => Effect::Fails,
            Self::Entry(entry) if entry.effect == entries::Effect::Pure => Effect::Varies,
            Self::Entry(_) | Self::CallC(_) => Effect::Any,
            _ => Effect::None,
        }
    }

    /// Every type that the result can have.
    pub fn returns(self) -> Kinds {
        match self {
            Self::Narrow(kinds) => kinds,
            Self::Test(_) | Self::Generic(Generic::Compare(_)) => Kinds::BOOLEAN,
            Self::Generic(Generic::Arithmetic(_)) => Kinds::NUMBER,
            Self::Allocate(Shape::Pair) => Kinds::PAIR,
            Self::Allocate(Shape::Vector | Shape::FloatVector) => Kinds::VECTOR,
            Self::Allocate(Shape::Record | Shape::FloatRecord) => Kinds::RECORD,
            Self::Allocate(Shape::Compnum) => Kinds::COMPNUM,
            Self::Allocate(Shape::Values) => Kinds::VALUES,
            Self::Allocate(Shape::Closure(_)) => Kinds::PROCEDURE,
            Self::Allocate(Shape::Box(_) | Shape::Environment(_)) => Kinds::OTHER,
            Self::Load(Field::Packed(Element::F32 | Element::F64))
            | Self::Load(Field::FloatElement | Field::FloatRecord(_))
            | Self::Flonum(_)
            | Self::Math(_)
            | Self::FixnumToFlonum
            | Self::WordToFlonum
            | Self::ToFlonum
            | Self::BoxFlonum
            | Self::UnboxFlonum => Kinds::FLONUM,
            Self::Load(Field::Packed(Element::U64)) => Kinds::EXACT_INTEGER,
            Self::Load(Field::Packed(_) | Field::Collections | Field::FullCollections)
            | Self::VectorLength
            | Self::Length
            | Self::EitherLength
            | Self::Fixnum(_)
            | Self::Wrapping(_)
            | Self::Bits(_)
            | Self::FlonumToFixnum
            | Self::CharacterToFixnum
            | Self::Address => Kinds::FIXNUM,
            Self::Word(_) | Self::BoxWord | Self::UnboxWord => Kinds::EXACT_INTEGER,
            Self::Load(Field::Character) | Self::FixnumToCharacter => Kinds::CHARACTER,
            Self::Copy | Self::Decode | Self::Load(_) | Self::Spill(_) => Kinds::ANY,
            Self::Store(_) | Self::Encode(_) | Self::Poke(_) => Kinds::UNSPECIFIED,
            Self::Peek(element) => kinds_of(element),
            Self::CallC(function) => function.result.map_or(Kinds::UNSPECIFIED, kinds_of),
            Self::Entry(entry) => entry.returns,
        }
    }
}

/// The runtime entry of this name.
pub fn entry(name: &str) -> &'static Entry {
    entries::all()
        .find(|entry| entry.name == name)
        .unwrap_or_else(|| panic!("the runtime has no entry {name}"))
}

impl Field {
    pub const BYTE: Self = Self::Packed(Element::U8);

    /// The operation that counts the elements of an object with this indexed field.
    pub fn length(self) -> Op {
        if self == Self::Element {
            Op::VectorLength
        } else {
            Op::Length
        }
    }
}

impl Test {
    pub const FALSE: Self = Self::Is(Kinds::FALSE);

    /// Whether the same operands always give the same outcome.
    pub fn is_stable(self) -> bool {
        !matches!(self, Self::Young | Self::Defined(_))
    }
}

impl Arithmetic {
    /// The name in Scheme.
    pub fn name(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Quotient => "quotient",
            Self::Remainder => "remainder",
            Self::Modulo => "modulo",
            Self::And => "bitwise-and",
            Self::Or => "bitwise-ior",
            Self::Xor => "bitwise-xor",
            Self::Shift => "arithmetic-shift",
        }
    }

    /// Whether this is one of the four operations that floats have too.
    pub fn is_basic(self) -> bool {
        use Arithmetic::*;
        matches!(self, Add | Subtract | Multiply | Divide)
    }
}

impl Comparison {
    pub fn name(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
        }
    }

    /// The relation between two fixnums for which the comparison has this outcome.
    pub fn given(self, outcome: bool) -> Option<Self> {
        match self {
            _ if outcome => Some(self),
            Self::Equal => None,
            Self::Less => Some(Self::GreaterOrEqual),
            Self::LessOrEqual => Some(Self::Greater),
            Self::Greater => Some(Self::LessOrEqual),
            Self::GreaterOrEqual => Some(Self::Less),
        }
    }

    /// The comparison that has the same outcome on swapped operands.
    pub fn reversed(self) -> Self {
        match self {
            Self::Equal => Self::Equal,
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
        }
    }

    pub fn holds<T: PartialOrd>(self, left: T, right: T) -> bool {
        match self {
            Self::Equal => left == right,
            Self::Less => left < right,
            Self::LessOrEqual => left <= right,
            Self::Greater => left > right,
            Self::GreaterOrEqual => left >= right,
        }
    }
}

impl Generic {
    pub const ALL: [Self; 16] = {
        use {Arithmetic::*, Comparison::*};
        [
            Self::Arithmetic(Add),
            Self::Arithmetic(Subtract),
            Self::Arithmetic(Multiply),
            Self::Arithmetic(Divide),
            Self::Arithmetic(Quotient),
            Self::Arithmetic(Remainder),
            Self::Arithmetic(Modulo),
            Self::Arithmetic(And),
            Self::Arithmetic(Or),
            Self::Arithmetic(Xor),
            Self::Arithmetic(Shift),
            Self::Compare(Equal),
            Self::Compare(Less),
            Self::Compare(LessOrEqual),
            Self::Compare(Greater),
            Self::Compare(GreaterOrEqual),
        ]
    };

    pub fn name(self) -> &'static str {
        match self {
            Self::Arithmetic(arithmetic) => arithmetic.name(),
            Self::Compare(comparison) => comparison.name(),
        }
    }

    /// Whether there is an inline form for floats.
    pub fn suits_floats(self) -> bool {
        !matches!(self, Self::Arithmetic(arithmetic) if !arithmetic.is_basic())
    }
}
