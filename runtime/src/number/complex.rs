//! Numbers in general, in rectangular form.

use std::ops::{Add, Div, Mul, Sub};

use hoist_abi::Kind;
use hoist_datum as datum;
use hoist_heap::Value;
use hoist_heap::object::{as_flonum, flonum, halves};

use super::arithmetic::lossless_float;
use super::plane::Point;
use super::scaled::Scaled;
use super::turns::sine_and_cosine;
use super::{Rational, Real};
use crate::entry::Argument;
use crate::error::Error;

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
        let (sine, cosine) = sine_and_cosine(angle);
        (Point(cosine, Some(sine)) * Point(magnitude.into(), None)).into()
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
        angle(self.real, self.imaginary)
    }

    pub fn to_datum(self) -> datum::Number {
        if self.is_real() {
            return self.real.to_datum().into();
        }
        datum::Number::Complex((self.real.to_datum(), self.imaginary.to_datum()).into())
    }

    fn exact_point(self) -> Option<Point<Rational>> {
        let (Real::Exact(real), Real::Exact(imaginary)) = (self.real, self.imaginary) else {
            return None;
        };
        Some(Point(real, (!self.is_real()).then_some(imaginary)))
    }

    pub fn scaled_point(self) -> Point<Scaled> {
        let imaginary = (!self.is_real()).then(|| self.imaginary.into());
        Point(self.real.into(), imaginary)
    }
}

/// The angle of a point, whose coordinates may differ in exactness.
pub fn angle(x: Real, y: Real) -> Real {
    match (x.in_range(), y.in_range()) {
        _ if y.is_exact_zero() && x.is_exact() && !x.is_negative() => Real::ZERO,
        (Some(x), Some(y)) => y.atan2(x).into(),
        _ => Scaled::from(y).atan2(x.into()).to_f64().into(),
    }
}

impl From<Point<Rational>> for Number {
    fn from(Point(real, imaginary): Point<Rational>) -> Self {
        Self::new(real, imaginary.map_or(Real::ZERO, Real::from))
    }
}

impl From<Point<Scaled>> for Number {
    fn from(Point(real, imaginary): Point<Scaled>) -> Self {
        let rounded = |part: Scaled| Real::Float(part.to_f64());
        Self::new(rounded(real), imaginary.map_or(Real::ZERO, rounded))
    }
}

impl Argument for Number {
    const EXPECTED: &'static str = "a number";
    #[inline]
    fn from_value(value: Value) -> Option<Self> {
        Real::strictly(value).map(Self::from).or_else(|| {
            let [real, imaginary] = halves::split(value, Kind::Compnum)?;
            Some(Self {
                real: Real::strictly(real)?,
                imaginary: Real::strictly(imaginary)?,
            })
        })
    }
}

impl From<Number> for Value {
    #[inline]
    fn from(number: Number) -> Self {
        if number.is_real() {
            return number.real.into();
        }
        halves::join(Kind::Compnum, number.real.into(), number.imaginary.into())
    }
}

impl<T: Into<Real>> From<T> for Number {
    #[inline]
    fn from(real: T) -> Self {
        Self::new(real, Real::ZERO)
    }
}

macro_rules! in_the_plane {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait for Number {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                match (self.exact_point(), other.exact_point()) {
                    (Some(left), Some(right)) => left.$method(right).into(),
                    _ if self.is_real() && other.is_real() => self.real.$method(other.real).into(),
                    _ => self.scaled_point().$method(other.scaled_point()).into(),
                }
            }
        }
    )*};
}

in_the_plane!(Add add, Sub sub, Mul mul, Div div);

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

    "%make-rectangular" fn make_rectangular(real: Value, imaginary: Value) -> Value {
        if as_flonum(real).is_some() && as_flonum(imaginary).is_some() {
            return Ok(halves::join(Kind::Compnum, real, imaginary));
        }
        Ok(Number::new(Real::check(real)?, Real::check(imaginary)?).into())
    }

    "%make-polar" fn make_polar(magnitude: Value, angle: Value) -> Value {
        if let (Some(size), Some(angle)) = (lossless_float(magnitude), as_flonum(angle))
            && size != 0.0
        {
            let (sine, cosine) = angle.sin_cos();
            return Ok(Point(size * cosine, Some(size * sine)).into());
        }
        Ok(Number::polar(Real::check(magnitude)?, Real::check(angle)?).into())
    }

    "%magnitude" fn magnitude(number: Value) -> Value {
        match Point::from_value(number) {
            Some(Point(real, Some(imaginary))) => Ok(flonum(real.hypot(imaginary))),
            _ => Ok(Number::check(number)?.magnitude().into()),
        }
    }

    "%angle" fn angle_of(number: Number) -> Real {
        Ok(number.angle())
    }
}
