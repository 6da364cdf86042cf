//! Arithmetic in the complex plane, on parts that are all floats, all scaled or all exact.

use std::ops::{Add, Div, Mul, Neg, Sub};

use hoist_abi::Kind;
use hoist_heap::Value;
use hoist_heap::object::{as_flonum, flonum, halves};

use super::scaled::Scaled;
use super::{Integer, Rational};

pub trait Part:
    Copy
    + PartialOrd
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    const ZERO: Self;

    fn size(self) -> Self {
        if self < Self::ZERO { -self } else { self }
    }
}

impl Part for f64 {
    const ZERO: Self = 0.0;
}

impl Part for Scaled {
    const ZERO: Self = Self::ZERO;
}

impl Part for Rational {
    const ZERO: Self = Self::new(Integer::ZERO, Integer::ONE);
}

/// The real part, and the imaginary part of a number that is not real. A float zero in its place
/// would spoil the sign of another zero, and make a NaN of an infinity.
#[derive(Clone, Copy)]
pub struct Point<T>(pub T, pub Option<T>);

impl Point<f64> {
    /// A fixnum, a float or an inexact compnum.
    #[inline(always)]
    pub fn from_value(value: Value) -> Option<Self> {
        if let Some([real, imaginary]) = halves::split(value, Kind::Compnum) {
            return Some(Self(as_flonum(real)?, Some(as_flonum(imaginary)?)));
        }
        let fixnum = value.as_fixnum().map(|fixnum| fixnum as f64);
        Some(Self(fixnum.or_else(|| as_flonum(value))?, None))
    }

    /// The operands, if one is inexact and the other a compnum of fixnums, as in `(* +i angle)`.
    pub fn mixed(left: Value, right: Value) -> Option<(Self, Self)> {
        let exact = |value| {
            let [real, imaginary] = halves::split(value, Kind::Compnum)?;
            Some(Self(
                real.as_fixnum()? as f64,
                Some(imaginary.as_fixnum()? as f64),
            ))
        };
        let inexact =
            |value: Value| Self::from_value(value).filter(|_| value.as_fixnum().is_none());
        match exact(left) {
            Some(left) => Some((left, inexact(right)?)),
            None => Some((inexact(left)?, exact(right)?)),
        }
    }
}

/// The operations whose steps can leave the range of floats. Each gives nothing if one may have.
impl Point<f64> {
    #[inline(always)]
    pub fn checked_mul(self, other: Self) -> Option<Self> {
        let product = self * other;
        let is_sound = product.1.is_none_or(|part| (product.0 + part).is_finite());
        is_sound.then_some(product)
    }

    #[inline(always)]
    pub fn checked_div(self, other: Self) -> Option<Self> {
        // Smith's method multiplies a part by the quotient of two more.
        let is_moderate = |part: f64| part == 0.0 || (1e-100..1e100).contains(&part.abs());
        let parts = |last| [self.0, self.1.unwrap_or(0.0), other.0, last];
        let is_sound = other
            .1
            .is_none_or(|last| parts(last).into_iter().all(is_moderate));
        is_sound.then(|| self / other)
    }
}

impl From<Point<f64>> for Value {
    #[inline(always)]
    fn from(Point(real, imaginary): Point<f64>) -> Self {
        match imaginary {
            Some(imaginary) => halves::join(Kind::Compnum, flonum(real), flonum(imaginary)),
            None => flonum(real),
        }
    }
}

impl<T: Part> Add for Point<T> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        match (self, other) {
            (Self(a, Some(b)), Self(c, Some(d))) => Self(a + c, Some(b + d)),
            (Self(a, b), Self(c, d)) => Self(a + c, b.or(d)),
        }
    }
}

impl<T: Part> Sub for Point<T> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, Self(real, imaginary): Self) -> Self {
        self + Self(-real, imaginary.map(T::neg))
    }
}

impl<T: Part> Mul for Point<T> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        match (self, other) {
            (Self(a, Some(b)), Self(c, Some(d))) => Self(a * c - b * d, Some(a * d + b * c)),
            (Self(a, b), Self(c, None)) | (Self(c, None), Self(a, b)) => {
                Self(a * c, b.map(|b| b * c))
            }
        }
    }
}

/// An exact divisor must not be zero.
impl<T: Part> Div for Point<T> {
    type Output = Self;
    #[inline(always)]
    fn div(self, Self(c, d): Self) -> Self {
        let (a, b) = (self.0, self.1.unwrap_or(T::ZERO));
        // This is Smith's method, which does not overflow by squaring the divisor's parts.
        match d {
            None => Self(a / c, self.1.map(|b| b / c)),
            Some(d) if d == T::ZERO => Self(a / c, Some(b / c)),
            Some(d) if c.size() >= d.size() => {
                let slope = d / c;
                let scale = c + d * slope;
                Self((a + b * slope) / scale, Some((b - a * slope) / scale))
            }
            Some(d) => {
                let slope = c / d;
                let scale = c * slope + d;
                Self((a * slope + b) / scale, Some((b * slope - a) / scale))
            }
        }
    }
}
