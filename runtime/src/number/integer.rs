//! Exact integers. One that fits a fixnum is always a fixnum.

use std::cmp::Ordering;
use std::ops::{Add, Deref, Div, Mul, Neg, Rem, Sub};

use hoist_abi::Value;
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer as _;
use num_traits::{Signed, ToPrimitive};

use super::limbs;
use crate::control::fatal;
use crate::entry::Argument;
use crate::object::{Bignum, eqv};

/// The most bits that a product, a power or a shift may have: some 323 million digits. A product
/// of that size takes about a minute, so a runaway computation ends and does not seem to hang.
pub const MAX_BITS: u64 = 1 << 30;

/// With both factors longer than this, Karatsuba's method repays copying them.
const LONG_FACTOR: usize = 64;
/// The same for the divisor and the quotient, and recursive division.
const LONG_DIVISOR: usize = 256;

#[derive(Clone, Copy)]
pub struct Integer(Value);

/// The limbs of an integer's absolute value, without leading zeros.
pub enum Magnitude {
    Word(u64),
    Heap(&'static [u64]),
}

impl Deref for Magnitude {
    type Target = [u64];
    #[inline]
    fn deref(&self) -> &[u64] {
        match self {
            Self::Word(0) => &[],
            Self::Word(word) => std::slice::from_ref(word),
            Self::Heap(limbs) => limbs,
        }
    }
}

impl Integer {
    pub const ZERO: Self = Self(Value::fixnum(0));
    pub const ONE: Self = Self(Value::fixnum(1));

    /// `limbs` may have leading zeros.
    #[inline]
    pub fn from_limbs(is_negative: bool, limbs: &[u64]) -> Self {
        let limit = Value::FIXNUM_MAX as u64 + u64::from(is_negative);
        match limbs::trim(limbs) {
            [] => Self::ZERO,
            &[limb] if limb <= limit => {
                let size = limb as i64;
                Self(Value::fixnum(if is_negative { -size } else { size }))
            }
            limbs => Self(Bignum::new(is_negative, limbs).into()),
        }
    }

    /// `fill` must write each of the `count` limbs, and do no other arithmetic.
    #[inline]
    pub fn build(is_negative: bool, count: usize, fill: impl FnOnce(&mut [u64])) -> Self {
        limbs::with_scratch(count, |scratch| {
            fill(scratch);
            Self::from_limbs(is_negative, scratch)
        })
    }

    pub fn from_natural(is_negative: bool, magnitude: &BigUint) -> Self {
        let digits = magnitude.iter_u64_digits();
        Self::build(is_negative, digits.len(), |limbs| {
            (limbs.iter_mut().zip(digits)).for_each(|(limb, digit)| *limb = digit);
        })
    }

    #[inline]
    pub fn small(self) -> Option<i64> {
        self.0.as_fixnum()
    }

    /// The sign, true for a minus, and the magnitude.
    #[inline]
    pub fn parts(self) -> (bool, Magnitude) {
        match Bignum::from_value(self.0) {
            Some(bignum) => (bignum.is_negative(), Magnitude::Heap(bignum.limbs())),
            None => {
                let small = self.small().unwrap_or_default();
                (small < 0, Magnitude::Word(small.unsigned_abs()))
            }
        }
    }

    #[inline]
    pub fn magnitude(self) -> Magnitude {
        self.parts().1
    }

    #[inline]
    pub fn is_negative(self) -> bool {
        self.parts().0
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.0 == Self::ZERO.0
    }

    #[inline]
    pub fn is_one(self) -> bool {
        self.0 == Self::ONE.0
    }

    pub fn is_odd(self) -> bool {
        self.magnitude().first().is_some_and(|limb| limb & 1 == 1)
    }

    pub fn abs(self) -> Self {
        if self.is_negative() { -self } else { self }
    }

    /// The number of bits in the magnitude.
    pub fn bits(self) -> u64 {
        let limbs = self.magnitude();
        let unused = limbs.last().map_or(0, |top| top.leading_zeros());
        64 * limbs.len() as u64 - u64::from(unused)
    }

    /// The nearest float.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self.small() {
            Some(small) => small as f64,
            None => self.big_to_f64(),
        }
    }

    fn big_to_f64(self) -> f64 {
        let (is_negative, limbs) = self.parts();
        let size = match *limbs {
            [ref lower @ .., next, top] => {
                // The lower limbs matter only to break a tie.
                let next = next | u64::from(lower.iter().any(|&limb| limb != 0));
                let scale = 2f64.powi(64 * lower.len().min(16) as i32);
                (u128::from(top) << 64 | u128::from(next)) as f64 * scale
            }
            _ => limbs[0] as f64,
        };
        if is_negative { -size } else { size }
    }

    /// The magnitude, for `num-bigint`.
    pub fn to_natural(self) -> BigUint {
        let limbs = self.magnitude();
        let halves = limbs
            .iter()
            .flat_map(|&limb| [limb as u32, (limb >> 32) as u32]);
        BigUint::new(halves.collect())
    }

    fn add_signed(self, other: Self, is_subtraction: bool) -> Self {
        let (mut larger, mut smaller) = (self.parts(), other.parts());
        smaller.0 ^= is_subtraction;
        if limbs::compare(&larger.1, &smaller.1).is_lt() {
            std::mem::swap(&mut larger, &mut smaller);
        }
        let (long, short) = (&*larger.1, &*smaller.1);
        Self::build(larger.0, long.len() + 1, |result| {
            result[long.len()] = u64::from(if larger.0 == smaller.0 {
                limbs::ripple(result, long, short, u64::carrying_add)
            } else {
                limbs::ripple(result, long, short, u64::borrowing_sub)
            });
        })
    }

    fn multiply_big(self, other: Self) -> Self {
        if self.is_zero() || other.is_one() {
            return self;
        } else if other.is_zero() || self.is_one() {
            return other;
        }
        let ((left_sign, left), (right_sign, right)) = (self.parts(), other.parts());
        let is_negative = left_sign != right_sign;
        let (long, short) = if left.len() < right.len() {
            (&*right, &*left)
        } else {
            (&*left, &*right)
        };
        if 64 * (long.len() + short.len() - 2) as u64 > MAX_BITS {
            fatal(format_args!("*: the product has more than 2^30 bits"));
        } else if short.len() > LONG_FACTOR {
            return Self::from_natural(is_negative, &(self.to_natural() * other.to_natural()));
        }
        Self::build(is_negative, long.len() + short.len(), |product| {
            limbs::multiply(product, long, short);
        })
    }

    /// The quotient towards zero, and the remainder. The divisor must not be zero.
    #[inline]
    pub fn divide(self, divisor: Self) -> (Self, Self) {
        match (self.small(), divisor.small()) {
            (Some(left), Some(right)) => ((left / right).into(), (left % right).into()),
            _ => self.divide_big(divisor, true),
        }
    }

    /// Leaves out a quotient that is not wanted, as it may be long.
    fn divide_big(self, divisor: Self, wants_quotient: bool) -> (Self, Self) {
        let ((is_negative, above), (divisor_sign, below)) = (self.parts(), divisor.parts());
        let quotient_sign = is_negative != divisor_sign;
        if above.len() < below.len() {
            return (Self::ZERO, self);
        } else if divisor.is_one() {
            return (self, Self::ZERO);
        } else if below.len().min(above.len() - below.len()) > LONG_DIVISOR {
            let (quotient, remainder) = self.to_natural().div_rem(&divisor.to_natural());
            let quotient = Self::from_natural(quotient_sign, &quotient);
            return (quotient, Self::from_natural(is_negative, &remainder));
        }
        limbs::divide(&above, &below, |quotient, remainder| {
            let quotient = if wants_quotient { quotient } else { &[] };
            let quotient = Self::from_limbs(quotient_sign, quotient);
            (quotient, Self::from_limbs(is_negative, remainder))
        })
    }

    /// Whether this remainder of a truncating division shows that the floor is one less.
    #[inline]
    pub fn opposes(self, divisor: Self) -> bool {
        !self.is_zero() && self.is_negative() != divisor.is_negative()
    }

    /// The floor of the quotient, and the remainder. The divisor must not be zero.
    #[inline]
    pub fn floor_divide(self, divisor: Self) -> (Self, Self) {
        let (quotient, remainder) = self.divide(divisor);
        if remainder.opposes(divisor) {
            (quotient - Self::ONE, remainder + divisor)
        } else {
            (quotient, remainder)
        }
    }

    pub fn gcd(self, other: Self) -> Self {
        if self.is_one() || other.is_one() {
            return Self::ONE;
        }
        match (&*self.magnitude(), &*other.magnitude()) {
            ([], _) => other.abs(),
            (_, []) => self.abs(),
            (&[left], &[right]) => Self::from_limbs(false, &[gcd_of_limbs(left, right)]),
            (_, [_]) => other.gcd(self % other),
            ([_], _) => self.gcd(other % self),
            _ => {
                let common = hoist_datum::number::gcd(&self.to_natural(), &other.to_natural());
                Self::from_natural(false, &common)
            }
        }
    }
}

/// One division evens out the sizes, and the binary algorithm does the rest. Neither is zero.
fn gcd_of_limbs(left: u64, right: u64) -> u64 {
    let mut left_over = left.max(right) % left.min(right);
    let mut odd = left.min(right);
    let twos = (odd | left_over).trailing_zeros();
    odd >>= odd.trailing_zeros();
    while left_over != 0 {
        left_over >>= left_over.trailing_zeros();
        (odd, left_over) = (odd.min(left_over), odd.abs_diff(left_over));
    }
    odd << twos
}

impl Argument for Integer {
    const EXPECTED: &'static str = "an exact integer";
    #[inline]
    fn from_value(value: Value) -> Option<Self> {
        (value.as_fixnum().is_some() || Bignum::from_value(value).is_some()).then_some(Self(value))
    }
}

impl From<Integer> for Value {
    fn from(integer: Integer) -> Self {
        integer.0
    }
}

impl From<i64> for Integer {
    #[inline]
    fn from(integer: i64) -> Self {
        let big = || Bignum::new(integer < 0, &[integer.unsigned_abs()]).into();
        Self(Value::try_fixnum(integer).unwrap_or_else(big))
    }
}

impl From<i128> for Integer {
    #[inline]
    fn from(integer: i128) -> Self {
        let size = integer.unsigned_abs();
        let wide = || Self::from_limbs(integer < 0, &[size as u64, (size >> 64) as u64]);
        integer.to_i64().map_or_else(wide, Self::from)
    }
}

impl From<&BigInt> for Integer {
    fn from(integer: &BigInt) -> Self {
        Self::from_natural(integer.is_negative(), integer.magnitude())
    }
}

impl From<Integer> for BigInt {
    fn from(integer: Integer) -> Self {
        let sign = if integer.is_negative() {
            Sign::Minus
        } else {
            Sign::Plus
        };
        Self::from_biguint(sign, integer.to_natural())
    }
}

impl PartialEq for Integer {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        eqv(self.0, other.0)
    }
}

impl Eq for Integer {}

impl PartialOrd for Integer {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Some(left), Some(right)) = (self.small(), other.small()) {
            return left.cmp(&right);
        }
        match (self.parts(), other.parts()) {
            ((false, left), (false, right)) => limbs::compare(&left, &right),
            ((true, left), (true, right)) => limbs::compare(&right, &left),
            ((left, _), (right, _)) => right.cmp(&left),
        }
    }
}

/// Defines an operator that is inline for two fixnums.
macro_rules! operator {
    ($trait:ident, $method:ident, |$left:ident, $right:ident| $small:expr, $big:expr) => {
        impl $trait for Integer {
            type Output = Self;
            #[inline]
            fn $method(self, other: Self) -> Self {
                if let (Some($left), Some($right)) = (self.small(), other.small()) {
                    Self::from($small)
                } else {
                    let ($left, $right) = (self, other);
                    $big
                }
            }
        }
    };
}

operator! { Add, add, |left, right| left + right, left.add_signed(right, false) }
operator! { Sub, sub, |left, right| left - right, left.add_signed(right, true) }
operator! { Mul, mul, |left, right| left as i128 * right as i128, left.multiply_big(right) }
operator! { Div, div, |left, right| left / right, left.divide_big(right, true).0 }
operator! { Rem, rem, |left, right| left % right, left.divide_big(right, false).1 }

impl Neg for Integer {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::ZERO - self
    }
}
