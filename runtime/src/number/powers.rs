//! Powers, which are exact whenever the operands and the true result are.

use std::f64::consts::PI;
use std::ops::Mul;

use hoist_heap::Value;
use hoist_heap::object::{as_flonum, flonum};

use super::arithmetic::lossless_float;
use super::bits::too_large;
use super::complex::division_by_zero;
use super::integer::MAX_BITS;
use super::plane::Point;
use super::scaled::Scaled;
use super::transcendental::{exponential, logarithm};
use super::{Integer, Number, Rational, Real, delicate};
use crate::entry::Argument;
use crate::error::{Error, Result};

/// A power multiplies the error of a rounded base or angle by its exponent. Up to this one, that
/// costs at most ten bits.
const MODEST_EXPONENT: f64 = 1024.0;

/// Squares and multiplies, from the top bit down. The exponent's sign is ignored, and it is not 0.
fn repeated_product<T: Copy + Mul<Output = T>>(base: T, exponent: Integer) -> T {
    let limbs = exponent.magnitude();
    (0..exponent.bits() - 1).rev().fold(base, |power, bit| {
        let is_set = limbs[(bit / 64) as usize] >> (bit % 64) & 1 == 1;
        let square = power * power;
        if is_set { square * base } else { square }
    })
}

impl Integer {
    /// This to the power of the exponent's magnitude, which is not zero.
    pub fn power(self, exponent: Integer) -> Self {
        match exponent.small() {
            _ if self.is_one() => self,
            // Factors of two need only a shift.
            Some(count) if !self.is_odd() && !self.is_zero() => {
                let twos = self.trailing_zeros();
                (self >> twos).power(exponent) << (twos * count.unsigned_abs())
            }
            _ => repeated_product(self, exponent),
        }
    }
}

impl Real {
    /// The nearest float, but zero only for zero: the power of zero or infinity depends on that.
    fn to_exponent(self) -> f64 {
        let float = self.to_f64();
        if float == 0.0 && !self.is_zero() {
            f64::MIN_POSITIVE.copysign(float)
        } else {
            float
        }
    }

    /// An inexact power that is known to be real.
    fn inexact_power(self, exponent: Self) -> f64 {
        let times = exponent.to_exponent();
        if let Some(base) = self.in_range()
            && (times.abs() <= MODEST_EXPONENT || !self.is_exact() || self == base.into())
        {
            return base.powf(times);
        }
        let size = Scaled::from(self.abs());
        let power = match exponent.to_exact() {
            Ok(exact) if times.abs() <= 2.0 => {
                let twos = exact * Integer::from(size.exponent).into();
                let rest = (twos - twos.floor().into()).to_f64();
                let whole = twos.floor().small().expect("both factors are small");
                Scaled::new(size.fraction.powf(times) * rest.exp2(), whole).to_f64()
            }
            _ => (delicate::ln(self.abs()) * exponent.into()).to_f64().exp(),
        };
        let is_negative = self.is_negative() && times.abs() % 2.0 == 1.0;
        if is_negative { -power } else { power }
    }
}

impl Number {
    /// About how many bits each factor adds to an exact power of this.
    fn growth(self) -> f64 {
        let (Real::Exact(real), Real::Exact(imaginary)) = (self.real, self.imaginary) else {
            return 0.0;
        };
        let size = |term: Integer| term.to_f64().abs().log2().min(term.bits() as f64).max(0.0);
        let numerators = (real.numerator.to_f64()).hypot(imaginary.numerator.to_f64());
        let bound = real.numerator.bits().max(imaginary.numerator.bits()) as f64 + 0.5;
        let denominators = size(real.denominator).max(size(imaginary.denominator));
        numerators.log2().min(bound).max(denominators)
    }

    fn integer_power(self, exponent: Integer) -> Result<Self> {
        if exponent.is_zero() {
            return Ok(Real::ONE.with_exactness(self.is_exact()).into());
        } else if self.is_exact_zero() && exponent.is_negative() {
            return Err(division_by_zero(exponent));
        } else if self.growth() * exponent.to_f64().abs() > MAX_BITS as f64 {
            return Err(too_large(self, exponent));
        }
        Ok(match self.real {
            Real::Float(_) if !self.is_real() => {
                let mut base = self.scaled_point();
                if exponent.is_negative() {
                    base = Point(Scaled::from(1.0), None) / base;
                }
                repeated_product(base, exponent).into()
            }
            _ if !self.is_real() && exponent.is_negative() => {
                repeated_product(Self::from(Real::ONE) / self, exponent)
            }
            _ if !self.is_real() => repeated_product(self, exponent),
            Real::Exact(base) => {
                let numerator = base.numerator.power(exponent);
                let power = Rational::new(numerator, base.denominator.power(exponent));
                Self::from(if exponent.is_negative() {
                    power.reciprocal()
                } else {
                    power
                })
            }
            Real::Float(base) => {
                // As a float, a large exponent would always be even.
                let sign = if exponent.is_odd() { base } else { 1.0 };
                base.abs().powf(exponent.to_f64()).copysign(sign).into()
            }
        })
    }

    fn power(self, exponent: Self) -> Result<Self> {
        if self.is_exact() && exponent.is_exact() && self == Real::ONE.into() {
            return Ok(self);
        } else if let (Real::Exact(ratio), true) = (exponent.real, exponent.is_real()) {
            if ratio.is_integer() {
                return self.integer_power(ratio.numerator);
            } else if !self.is_zero()
                && let Some(root) = self.exact_root(ratio.denominator)
            {
                return root.integer_power(ratio.numerator);
            }
        }
        if self.is_zero() {
            return self.power_of_zero(exponent);
        }
        let (are_real, times) = (self.is_real() && exponent.is_real(), exponent.real.to_f64());
        let is_whole = !exponent.is_exact() && times == times.trunc();
        if are_real && (!self.real.is_negative() || is_whole || times.is_nan()) {
            return Ok(self.real.inexact_power(exponent.real).into());
        }
        let mut product = exponent.scaled_point() * logarithm(self);
        if are_real && times.abs() > MODEST_EXPONENT {
            // The angle is `exponent` half turns, of which whole turns can be taken off exactly.
            let halves = exponent.real.to_exact()?;
            let rest = halves - (halves.floor() >> 1 << 1).into();
            product.1 = Some((PI * rest.to_f64()).into());
        }
        Ok(exponential(product.into()))
    }

    fn power_of_zero(self, exponent: Self) -> Result<Self> {
        let is_exact = self.is_exact() && exponent.is_exact();
        if exponent.real > Real::ZERO && (is_exact || !exponent.is_real()) {
            Ok(Real::ZERO.with_exactness(is_exact).into())
        } else if exponent.imaginary.is_zero() && !is_exact {
            Ok(self.real.to_f64().powf(exponent.real.to_exponent()).into())
        } else {
            let message = "zero has no such power";
            Err(Error::new(message, &[exponent.into()]))
        }
    }
}

/// A power of a fixnum that is too small to need the checks of the general case.
fn small_power(base: Value, exponent: Value) -> Option<Integer> {
    let base = base.as_fixnum()?;
    let exponent = u16::try_from(exponent.as_fixnum()?).ok()?;
    let large = || Integer::from(base).power(i64::from(exponent).into());
    Some(
        base.checked_pow(exponent.into())
            .map_or_else(large, Integer::from),
    )
}

entries! {
    "%expt" fn expt(base: Value, exponent: Value) -> Value {
        if let Some(power) = small_power(base, exponent) {
            Ok(power.into())
        } else if let (Some(base), Some(exponent)) = (lossless_float(base), as_flonum(exponent))
            && base > 0.0
        {
            Ok(flonum(base.powf(exponent)))
        } else {
            Ok(Number::check(base)?.power(Number::check(exponent)?)?.into())
        }
    }
}
