//! Exact integers. One that fits a fixnum is always a fixnum.

use std::cmp::Ordering;
use std::ops::{Add, Deref, Div, Mul, Neg, Rem, Sub};

use hoist_heap::object::{Bignum, eqv};
use hoist_heap::{Value, fatal};
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{Signed, ToPrimitive};

use super::limbs;
use crate::entry::Argument;

/// The most bits that a product, a power or a shift may have: some 323 million digits. A runaway
/// computation is better ended there than left to fill the memory.
pub const MAX_BITS: u64 = 1 << 30;

/// With both factors longer than this, Karatsuba's method repays copying them.
const LONG_FACTOR: usize = 64;

#[derive(Clone, Copy)]
pub struct Integer(Value);

/// The limbs of an integer's absolute value, without leading zeros.
pub enum Magnitude {
    Word(u64),
    Heap(Bignum),
}

impl Deref for Magnitude {
    type Target = [u64];
    #[inline]
    fn deref(&self) -> &[u64] {
        match self {
            Self::Word(0) => &[],
            Self::Word(word) => std::slice::from_ref(word),
            Self::Heap(bignum) => bignum.limbs(),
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

    /// The integer must not fit a fixnum.
    #[inline(never)]
    fn from_wide(integer: i128) -> Self {
        let size = integer.unsigned_abs();
        let bignum = match [size as u64, (size >> 64) as u64] {
            [low, 0] => Bignum::new(integer < 0, &[low]),
            limbs => Bignum::new(integer < 0, &limbs),
        };
        Self(bignum.into())
    }

    /// `fill` must write each of the `count` limbs.
    #[inline]
    pub fn build(is_negative: bool, count: usize, fill: impl FnOnce(&mut [u64])) -> Self {
        let bignum = Bignum::build(is_negative, count, fill);
        match bignum.limbs() {
            short @ ([] | [_]) => Self::from_limbs(is_negative, short),
            _ => Self(bignum.into()),
        }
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

    /// The value, if it has at most 126 bits, so that a sum of two cannot overflow. Hashes and
    /// modular products are of this size, and are worked on in registers.
    #[inline(always)]
    pub fn wide(self) -> Option<i128> {
        let Some(bignum) = Bignum::from_value(self.0) else {
            return self.small().map(i128::from);
        };
        let size = match *bignum.limbs() {
            [low] => i128::from(low),
            [low, high] if high >> 62 == 0 => i128::from(high) << 64 | i128::from(low),
            _ => return None,
        };
        Some(if bignum.is_negative() { -size } else { size })
    }

    /// The sign, true for a minus, and the magnitude.
    #[inline]
    pub fn parts(self) -> (bool, Magnitude) {
        match Bignum::from_value(self.0) {
            Some(bignum) => (bignum.is_negative(), Magnitude::Heap(bignum)),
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
        hoist_natural::from_limbs(&self.magnitude())
    }

    fn compare_big(self, other: Self) -> Ordering {
        match (self.parts(), other.parts()) {
            ((false, left), (false, right)) => limbs::compare(&left, &right),
            ((true, left), (true, right)) => limbs::compare(&right, &left),
            ((left, _), (right, _)) => right.cmp(&left),
        }
    }

    fn add_signed(self, other: Self, is_subtraction: bool) -> Self {
        if let (Some(left), Some(right)) = (self.wide(), other.wide()) {
            return Self::from(left + if is_subtraction { -right } else { right });
        }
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
        if let (Some(left), Some(right)) = (self.wide(), other.wide())
            && let Some(product) = left.checked_mul(right)
        {
            return product.into();
        } else if self.is_zero() || other.is_one() {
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
            let first = self.to_natural();
            let second = (self.0 != other.0).then(|| other.to_natural());
            let product = hoist_natural::multiply(&first, second.as_ref().unwrap_or(&first));
            return Self::from_natural(is_negative, &product);
        }
        Self::build(is_negative, long.len() + short.len(), |product| {
            limbs::multiply(product, long, short);
        })
    }
}

impl Argument for Integer {
    const EXPECTED: &'static str = "an exact integer";
    #[inline(always)]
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
    #[inline(always)]
    fn from(integer: i64) -> Self {
        Value::try_fixnum(integer).map_or_else(|| Self::from_wide(integer.into()), Self)
    }
}

impl From<i128> for Integer {
    #[inline(always)]
    fn from(integer: i128) -> Self {
        let fixnum = integer.to_i64().and_then(Value::try_fixnum);
        fixnum.map_or_else(|| Self::from_wide(integer), Self)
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
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.small(), other.small()) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => self.compare_big(*other),
        }
    }
}

/// Defines an operator that is inline for two fixnums.
macro_rules! operator {
    ($trait:ident, $method:ident, |$left:ident, $right:ident| $small:expr, $big:expr) => {
        impl $trait for Integer {
            type Output = Self;
            #[inline(always)]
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
