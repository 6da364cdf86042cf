//! The signs of which numbers a program really computes with.
//!
//! Nearly any arithmetic *may* give a ratio or a complex number, as far as a proof goes. But a
//! program that computes with floats shows it: by a constant with a point, or a call of `inexact` or
//! `sin`. Such a sign spreads through arithmetic as inexactness does. Signs steer `complex`,
//! `version` and `flatten`, and no result depends on them.

use hoist_abi::Kinds;

use super::Type;
use crate::cps::{Arithmetic, Generic, Math, Op};

/// The numbers that a flat object is slow to hold.
const UNUSUAL: Kinds = Kinds::RATNUM.or(Kinds::COMPNUM);

/// The sign that a constant is.
pub const fn of_constant(kinds: Kinds) -> Kinds {
    Kinds(kinds.0 & (UNUSUAL.0 | Kinds::FLONUM.0))
}

/// The signs that an operation gives its result, which is a number.
pub fn of_result(op: Op, operands: impl Iterator<Item = Type> + Clone) -> Kinds {
    let mut inherited =
        (operands.clone()).fold(Kinds::NONE, |signs, operand| signs | operand.signs);
    // A float makes a ratio inexact.
    if operands
        .clone()
        .any(|operand| operand.signs == Kinds::FLONUM)
    {
        inherited = inherited & !Kinds::RATNUM;
    }
    let inexact = inherited & Kinds::COMPNUM | Kinds::FLONUM;
    match op {
        Op::Generic(Generic::Arithmetic(Arithmetic::Divide))
            if operands.clone().all(|operand| operand.is_surely_exact()) =>
        {
            Kinds::RATNUM
        }
        // Built-in procedures such as `abs` have these for any float that they may be given.
        Op::Generic(_) | Op::Flonum(_) | Op::Copy | Op::Narrow(_) => inherited,
        Op::Math(Math::Sqrt | Math::Library(_)) => inexact,
        Op::Math(_) => inherited,
        Op::Allocate(_) => Kinds::COMPNUM,
        Op::Entry(entry) => match entry.name {
            "%make-rectangular" | "%make-polar" => Kinds::COMPNUM,
            "%inexact" | "%sqrt" | "%exp" | "%log" | "%sin" | "%cos" | "%tan" | "%atan" => inexact,
            _ if entry.returns == Kinds::FLONUM => Kinds::FLONUM,
            _ => inherited,
        },
        _ if op.returns() == Kinds::FLONUM => Kinds::FLONUM,
        _ => Kinds::NONE,
    }
}

impl Type {
    /// Whether there are signs of floats alone, and otherwise only what a flat object can hold.
    pub(super) fn is_mostly_float(&self) -> bool {
        self.signs == Kinds::FLONUM && self.kinds.is_within(Kinds::NUMBER | super::BLANKS)
    }

    /// Whether the members are exact, and more than the zeros that a vector of floats starts with.
    fn is_surely_exact(&self) -> bool {
        self.kinds.is_within(Kinds::EXACT_RATIONAL)
            && self.as_constant().and_then(|atom| atom.as_fixnum()) != Some(0)
    }
}
