//! The exponential, logarithmic and trigonometric functions.
//!
//! The C library does the complex cases, and picks the side of a branch cut by the sign of a zero.
//! An exact zero has no sign, so here it is given the one that the formulas of R7RS imply.

use hoist_heap::Value;
use hoist_heap::object::flonum;

use super::arithmetic::lossless_float;
use super::complex::angle;
use super::plane::Point;
use super::scaled::Scaled;
use super::{Number, Real, delicate, turns};
use crate::entry::Argument;
use crate::error::{Error, Result};

/// Below this, `exp` of a real part is in range, so it can simply scale a sine and a cosine.
const MAX_PLAIN_EXPONENT: f64 = 700.0;

/// C's `double complex`, which both targets pass as they do this structure.
#[repr(C)]
pub struct Complex(f64, f64);

type ComplexFunction = extern "C" fn(Complex) -> Complex;

// SAFETY: these are the signatures of C99, and the functions take any operand.
unsafe extern "C" {
    safe fn csqrt(z: Complex) -> Complex;
    safe fn cexp(z: Complex) -> Complex;
    safe fn clog(z: Complex) -> Complex;
    safe fn csin(z: Complex) -> Complex;
    safe fn ccos(z: Complex) -> Complex;
    safe fn ctan(z: Complex) -> Complex;
    safe fn casin(z: Complex) -> Complex;
    safe fn cacos(z: Complex) -> Complex;
    safe fn catan(z: Complex) -> Complex;
}

fn call(function: ComplexFunction, number: Number) -> Number {
    let result = function(Complex(number.real.to_f64(), number.imaginary.to_f64()));
    Number::new(result.0, result.1)
}

pub fn complex_sqrt(number: Number) -> Number {
    call(csqrt, number)
}

struct Function {
    /// The one rational argument whose result is rational, and that result.
    exact: (Real, Real),
    real: fn(f64) -> f64,
    complex: ComplexFunction,
}

impl Function {
    const EXP: Self = Self::new((Real::ZERO, Real::ONE), f64::exp, cexp);
    const LOG: Self = Self::new((Real::ONE, Real::ZERO), f64::ln, clog);
    const SIN: Self = Self::new((Real::ZERO, Real::ZERO), f64::sin, csin);
    const COS: Self = Self::new((Real::ZERO, Real::ONE), f64::cos, ccos);
    const TAN: Self = Self::new((Real::ZERO, Real::ZERO), f64::tan, ctan);
    const ASIN: Self = Self::new((Real::ZERO, Real::ZERO), f64::asin, casin);
    const ACOS: Self = Self::new((Real::ONE, Real::ZERO), f64::acos, cacos);
    const ATAN: Self = Self::new((Real::ZERO, Real::ZERO), f64::atan, catan);

    const fn new(exact: (Real, Real), real: fn(f64) -> f64, complex: ComplexFunction) -> Self {
        Self {
            exact,
            real,
            complex,
        }
    }

    fn apply(&self, number: Number) -> Number {
        if !number.is_real() {
            call(self.complex, number)
        } else if number.is_exact() && number.real == self.exact.0 {
            self.exact.1.into()
        } else {
            (self.real)(number.real.to_f64()).into()
        }
    }
}

pub fn exponential(number: Number) -> Number {
    Function::EXP.apply(Number::new(number.real, turns::reduced(number.imaginary)))
}

/// `sin`, `cos` or `tan`. `from_parts` makes it from the sine and the cosine.
fn circular(
    function: &Function,
    from_parts: fn(Scaled, Scaled) -> Scaled,
    number: Number,
) -> Number {
    if number.is_real() && turns::needs_reduction(number.real).is_some() {
        let (sine, cosine) = turns::sine_and_cosine(number.real);
        return from_parts(sine, cosine).to_f64().into();
    }
    function.apply(Number::new(turns::reduced(number.real), number.imaginary))
}

/// It is inexact even for an exact one, and may be too small for a float.
pub fn logarithm(number: Number) -> Point<Scaled> {
    if number.is_delicate() {
        return delicate::log(number);
    }
    let real = number.real.to_f64();
    let result = if number.is_real() && real.is_sign_negative() && !real.is_nan() {
        Number::new((-real).ln(), number.angle())
    } else {
        Function::LOG.apply(number)
    };
    result.scaled_point()
}

fn logarithm_to_base(number: Number, base: Number) -> Number {
    let size = Scaled::from(number.real);
    let is_near_one = matches!(size.exponent, -1 | 0) && number.is_delicate();
    if number.is_real() && base.is_real() && size.fraction > 0.0 && !is_near_one {
        // These get the powers of their base right, as a quotient of logarithms may not.
        match base.real.to_f64() {
            2.0 => return size.log2().into(),
            10.0 => return size.log10().into(),
            _ => {}
        }
    }
    (logarithm(number) / logarithm(base)).into()
}

/// `asin` or `acos`, which is at `index` among the results of [`delicate::asin_and_acos`].
fn inverse(function: &Function, index: usize, number: Number) -> Number {
    if number.is_delicate() && number != function.exact.0.into() {
        delicate::asin_and_acos(number)[index].into()
    } else {
        function.apply(beside_real_cuts(number))
    }
}

/// For `asin` and `acos`: their cuts belong to the second and the fourth quadrant.
fn beside_real_cuts(number: Number) -> Number {
    let real = number.real.to_f64();
    if number.is_real() && real.abs() > 1.0 {
        Number::new(real, 0f64.copysign(-real))
    } else {
        number
    }
}

/// The cuts of `atan` belong to the first and the third quadrant.
fn arc_tangent(mut number: Number) -> Result<Number> {
    let is_imaginary = !number.is_real() && number.real.is_exact_zero();
    if is_imaginary && number.imaginary.abs() == Real::ONE {
        return Err(Error::new("undefined at this pole", &[number.into()]));
    } else if !number.is_real() && number.is_delicate() {
        return Ok(delicate::atan(number).into());
    } else if is_imaginary {
        let height = number.imaginary.to_f64();
        number = Number::new(if height < -1.0 { -0.0 } else { 0.0 }, height);
    }
    Ok(Function::ATAN.apply(number))
}

fn angle_of_point(x: Value, y: Value) -> Result<Real> {
    let (across, up) = (Real::check(x)?, Real::check(y)?);
    if across.is_exact_zero() && up.is_exact_zero() {
        return Err(Error::new("undefined at the origin", &[y, x]));
    }
    Ok(angle(across, up))
}

/// Applies `real` to a fixnum above one, since that has no exact result and is a float without
/// rounding, and `general` to any other number. The whole tower takes several times as long.
#[inline(always)]
fn plainly(
    number: Value,
    real: fn(f64) -> f64,
    general: impl FnOnce(Number) -> Result<Number>,
) -> Result<Value> {
    match lossless_float(number) {
        Some(float) if float > 1.0 => Ok(flonum(real(float))),
        _ => Ok(general(Number::check(number)?)?.into()),
    }
}

entries! {
    "%exp" fn exp(number: Value) -> Value {
        match Point::from_value(number) {
            Some(Point(real, Some(imaginary)))
                if real.abs() < MAX_PLAIN_EXPONENT && imaginary.is_finite() =>
            {
                let (size, (sine, cosine)) = (real.exp(), imaginary.sin_cos());
                Ok(Point(size * cosine, Some(size * sine)).into())
            }
            _ => plainly(number, f64::exp, |number| Ok(exponential(number))),
        }
    }

    "%log" fn log(number: Value) -> Value {
        plainly(number, f64::ln, |number| {
            let is_one = number.is_exact() && number == Real::ONE.into();
            Ok(if is_one { Real::ZERO.into() } else { logarithm(number).into() })
        })
    }

    "%log-to-base" fn log_to_base(number: Value, base: Value) -> Number {
        let check = |value| Number::check(value).map_err(|error| error.in_operation("log"));
        Ok(logarithm_to_base(check(number)?, check(base)?))
    }

    "%sin" fn sin(number: Value) -> Value {
        plainly(number, f64::sin, |number| Ok(circular(&Function::SIN, |sine, _| sine, number)))
    }

    "%cos" fn cos(number: Value) -> Value {
        plainly(number, f64::cos, |number| Ok(circular(&Function::COS, |_, cosine| cosine, number)))
    }

    "%tan" fn tan(number: Number) -> Number {
        Ok(circular(&Function::TAN, |sine, cosine| sine / cosine, number))
    }

    "%asin" fn asin(number: Number) -> Number {
        Ok(inverse(&Function::ASIN, 0, number))
    }

    "%acos" fn acos(number: Number) -> Number {
        Ok(inverse(&Function::ACOS, 1, number))
    }

    "%atan" fn atan(number: Number) -> Number {
        arc_tangent(number)
    }

    "%atan2" fn atan2(y: Value, x: Value) -> Real {
        angle_of_point(x, y).map_err(|error| error.in_operation("atan"))
    }
}
