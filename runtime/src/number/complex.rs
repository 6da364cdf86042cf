//! Numbers in general, in rectangular form.

use std::ops::{Add, Div, Mul, Sub};

use hoist_abi::{Kind, Value};
use hoist_datum as datum;

use super::rational::{halves, nearest_float};
use super::{Rational, Real};
use crate::entry::Argument;
use crate::error::Error;
use crate::object::Compound;

/// The imaginary part of a real number is exact zero. Otherwise the parts are of one exactness.
#[derive(Clone, Copy, PartialEq)]
pub struct Number {
    pub real: Real,
    pub imaginary: Real,
}

impl Number {
    #[inline]
    pub fn new(real: impl Into<Real>, imaginary: impl Into<Real>) -> Self {
        let (real, imaginary) = (real.into(), imaginary.into());
        if imaginary.is_exact_zero() {
            return Self { real, imaginary };
        }
        Self {
            real: real.with_exactness(imaginary.is_exact()),
            imaginary: imaginary.with_exactness(real.is_exact()),
        }
    }

    pub fn polar(magnitude: Real, angle: Real) -> Self {
        if magnitude.is_exact_zero() || angle.is_exact_zero() {
            return magnitude.into();
        }
        let (sine, cosine) = angle.to_f64().sin_cos();
        Self::new(magnitude * cosine.into(), magnitude * sine.into())
    }

    #[inline]
    pub fn is_real(self) -> bool {
        self.imaginary.is_exact_zero()
    }

    pub fn is_exact(self) -> bool {
        self.real.is_exact()
    }

    pub fn is_zero(self) -> bool {
        self.real.is_zero() && self.imaginary.is_zero()
    }

    pub fn is_exact_zero(self) -> bool {
        self.real.is_exact_zero() && self.is_real()
    }

    pub fn to_inexact(self) -> Self {
        Self::new(self.real.to_f64(), self.imaginary)
    }

    /// The square of the magnitude.
    pub fn norm(self) -> Real {
        self.real * self.real + self.imaginary * self.imaginary
    }

    pub fn magnitude(self) -> Real {
        match self.real {
            _ if self.is_real() => self.real.abs(),
            Real::Exact(_) => self.norm().sqrt(),
            Real::Float(real) => real.hypot(self.imaginary.to_f64()).into(),
        }
    }

    pub fn angle(self) -> Real {
        match (self.real, self.imaginary) {
            (real, _) if self.is_real() && real.is_exact() && !real.is_negative() => Real::ZERO,
            (Real::Exact(x), Real::Exact(y)) => {
                // Scaled alike into the range of floats, the parts have the same angle.
                let sizes = [x, y].into_iter().filter(|part| !part.numerator.is_zero());
                let scale = sizes.map(Rational::scale).max().unwrap_or(0);
                let [x, y] = [x, y].map(|part| part.scaled(-scale));
                (nearest_float(y.0, y.1).atan2(nearest_float(x.0, x.1))).into()
            }
            (x, y) => y.to_f64().atan2(x.to_f64()).into(),
        }
    }

    pub fn to_datum(self) -> datum::Number {
        datum::Number::rectangular(self.real.to_datum(), self.imaginary.to_datum())
    }

    #[inline]
    fn map(self, function: impl Fn(Real) -> Real) -> Self {
        if self.is_real() {
            function(self.real).into()
        } else {
            Self::new(function(self.real), function(self.imaginary))
        }
    }
}

impl Argument for Number {
    const EXPECTED: &'static str = "a number";
    #[inline]
    fn from_value(value: Value) -> Option<Self> {
        Real::strictly(value).map(Self::from).or_else(|| {
            let (real, imaginary) = halves(value, Kind::Compnum)?;
            Some(Self { real, imaginary })
        })
    }
}

impl From<Number> for Value {
    #[inline]
    fn from(number: Number) -> Self {
        if number.is_real() {
            return number.real.into();
        }
        Compound::new(
            Kind::Compnum,
            &[number.real.into(), number.imaginary.into()],
        )
        .into()
    }
}

impl<T: Into<Real>> From<T> for Number {
    #[inline]
    fn from(real: T) -> Self {
        Self::new(real, Real::ZERO)
    }
}

// A real operand has no imaginary part to take part in the arithmetic. As a float zero it would
// spoil the sign of another zero, and make a NaN of an infinity.

impl Add for Number {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let imaginary = match (self.is_real(), other.is_real()) {
            (_, true) => self.imaginary,
            (true, _) => other.imaginary,
            _ => self.imaginary + other.imaginary,
        };
        Self::new(self.real + other.real, imaginary)
    }
}

impl Sub for Number {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        let imaginary = match (self.is_real(), other.is_real()) {
            (_, true) => self.imaginary,
            (true, _) => -other.imaginary,
            _ => self.imaginary - other.imaginary,
        };
        Self::new(self.real - other.real, imaginary)
    }
}

impl Mul for Number {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        match (self.is_real(), other.is_real()) {
            (_, true) => self.map(|part| part * other.real),
            (true, _) => other.map(|part| self.real * part),
            _ => Self::new(
                self.real * other.real - self.imaginary * other.imaginary,
                self.real * other.imaginary + self.imaginary * other.real,
            ),
        }
    }
}

/// The divisor must not be exact zero.
impl Div for Number {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        let (a, b, c, d) = (self.real, self.imaginary, other.real, other.imaginary);
        if other.is_real() || other.is_zero() {
            return self.map(|part| part / c);
        }
        // Smith's method, which does not overflow by squaring the divisor's parts.
        if c.abs() >= d.abs() {
            let slope = d / c;
            let scale = c + d * slope;
            Self::new((a + b * slope) / scale, (b - a * slope) / scale)
        } else {
            let slope = c / d;
            let scale = c * slope + d;
            Self::new((a * slope + b) / scale, (b * slope - a) / scale)
        }
    }
}

pub fn division_by_zero(dividend: impl Into<Value>) -> Error {
    Error::new("division by zero", &[dividend.into()])
}

entries! {
    "%zero?" fn is_zero(number: Number) -> bool {
        Ok(number.is_zero())
    }

    "%exact" fn exact(number: Number) -> Number {
        Ok(Number::new(number.real.to_exact()?, number.imaginary.to_exact()?))
    }

    "%inexact" fn inexact(number: Number) -> Number {
        Ok(number.to_inexact())
    }

    "%make-rectangular" fn make_rectangular(real: Real, imaginary: Real) -> Number {
        Ok(Number::new(real, imaginary))
    }

    "%make-polar" fn make_polar(magnitude: Real, angle: Real) -> Number {
        Ok(Number::polar(magnitude, angle))
    }

    "%magnitude" fn magnitude(number: Number) -> Real {
        Ok(number.magnitude())
    }

    "%angle" fn angle(number: Number) -> Real {
        Ok(number.angle())
    }
}
