//! Numbers as they are written.

use num_bigint::BigInt;
use num_rational::BigRational;

/// A real number, always in the first variant that can hold it.
#[derive(Clone, Debug, PartialEq)]
pub enum Real {
    Small(i64),
    Big(BigInt),
    Ratio(Box<BigRational>),
    Float(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Real(Real),
    /// The real and imaginary part: both exact or both floats, and the second not exact zero.
    Complex(Box<(Real, Real)>),
}
