//! The value of a numeral: exact, or else the nearest float.

use std::fmt;

use hoist_natural::{from_digits, multiply, power};
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use super::scan::{Magnitude, Notation, Part, Shape, scan};
use super::{Number, Real};

/// Why some text denotes no number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParseError {
    /// The text is not a numeral, so it may be a symbol.
    NotANumber,
    /// An exact fraction such as `1/0`.
    ZeroDenominator,
    /// `#e` before an infinity or a NaN.
    NoExactValue,
    /// An exact number whose exponent is beyond a million.
    TooLarge,
}

impl fmt::Display for ParseError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::NotANumber => "not a number",
            Self::ZeroDenominator => "the denominator is zero",
            Self::NoExactValue => "infinities and NaNs have no exact value",
            Self::TooLarge => "the exponent of an exact number may be at most a million",
        })
    }
}

type Result<T> = std::result::Result<T, ParseError>;

/// Keeps a short numeral from taking minutes or gigabytes.
const MAX_EXACT_EXPONENT: i64 = 1_000_000;

/// Reads a whole numeral. `radix`, from 2 to 36, holds unless the text has a prefix.
#[inline]
pub fn parse(text: &str, radix: u32, notation: Notation) -> Result<Number> {
    if radix == 10
        && let Some(real) = short_decimal(text.as_bytes())
    {
        return Ok(real.into());
    }
    any_numeral(text, radix, notation)
}

/// The commonest numerals: a sign, a few digits and a point. The digits and the power of ten are
/// then exact as floats, so their quotient is rounded correctly (Clinger's fast path).
#[inline]
fn short_decimal(text: &[u8]) -> Option<Real> {
    const POWERS: [f64; 16] = [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
    ];
    let is_negative = *text.first()? == b'-';
    let unsigned = &text[usize::from(is_negative)..];
    if unsigned.len() > POWERS.len() || matches!(unsigned, [] | [b'.']) {
        return None;
    }
    let (mut digits, mut decimals) = (0, None);
    for (index, &byte) in unsigned.iter().enumerate() {
        if byte.is_ascii_digit() {
            digits = digits * 10 + i64::from(byte - b'0');
        } else if byte != b'.' || decimals.replace(unsigned.len() - index - 1).is_some() {
            return None;
        }
    }
    let sign = 1 - 2 * i64::from(is_negative);
    Some(match decimals {
        None => Real::Small(sign * digits),
        Some(count) => Real::Float(digits as f64 / POWERS[count] * sign as f64),
    })
}

fn any_numeral(text: &str, radix: u32, notation: Notation) -> Result<Number> {
    if let Ok(integer) = i64::from_str_radix(text, radix) {
        return Ok(integer.into());
    }
    let numeral = scan(text, radix, notation).ok_or(ParseError::NotANumber)?;
    let value = |part: Part| {
        let is_exact = numeral.is_exact.unwrap_or_else(|| looks_exact(part));
        if is_exact {
            exact(part)
        } else {
            let size = inexact(part.magnitude, part.radix);
            let is_negative = part.is_negative && !size.is_nan();
            Ok(Real::Float(if is_negative { -size } else { size }))
        }
    };
    match numeral.shape {
        Shape::Real(part) => Ok(value(part)?.into()),
        Shape::Rectangular(real, imaginary) => {
            Ok(Number::rectangular(value(real)?, value(imaginary)?))
        }
        Shape::Polar(magnitude, angle) => polar(
            value(magnitude)?,
            value(angle)?,
            numeral.is_exact == Some(true),
        ),
    }
}

fn polar(magnitude: Real, angle: Real, is_exact: bool) -> Result<Number> {
    if magnitude == Real::Small(0) || angle == Real::Small(0) {
        return Ok(magnitude.into());
    }
    let part = |factor: f64| {
        let mut part = magnitude.to_f64() * factor;
        // An exact magnitude may be beyond the range of floats while a part is not.
        if !part.is_finite()
            && let (Some(size), Some(factor)) =
                (magnitude.to_ratio(), Real::Float(factor).to_ratio())
        {
            let product =
                BigRational::new_raw(size.numer() * factor.numer(), size.denom() * factor.denom());
            part = product.to_f64().unwrap_or(part);
        }
        let part = Real::Float(part);
        if is_exact {
            (part.to_ratio().map(Real::from)).ok_or(ParseError::NoExactValue)
        } else {
            Ok(part)
        }
    };
    let (sine, cosine) = angle.to_f64().sin_cos();
    Ok(Number::rectangular(part(cosine)?, part(sine)?))
}

fn looks_exact(part: Part) -> bool {
    match part.magnitude {
        Magnitude::Integer(digits) => !digits.ends_with('#'),
        Magnitude::Fraction(above, below) => !above.ends_with('#') && !below.ends_with('#'),
        _ => false,
    }
}

fn exact(part: Part) -> Result<Real> {
    let (numerator, denominator) = terms(part.magnitude, part.radix)?;
    if denominator.is_zero() {
        return Err(ParseError::ZeroDenominator);
    }
    let numerator = if part.is_negative {
        -numerator
    } else {
        numerator
    };
    Ok(Real::fraction(numerator, denominator))
}

/// A numerator and a denominator, not reduced.
fn terms(magnitude: Magnitude, radix: u32) -> Result<(BigInt, BigInt)> {
    let read = |digits: &str| BigInt::from(natural(digits, radix));
    match magnitude {
        Magnitude::Infinity | Magnitude::NotANumber => Err(ParseError::NoExactValue),
        Magnitude::Integer(digits) => Ok((read(digits), 1.into())),
        Magnitude::Fraction(above, below) => Ok((read(above), read(below))),
        Magnitude::Positional { exponent, .. } if exponent.abs() > MAX_EXACT_EXPONENT => {
            Err(ParseError::TooLarge)
        }
        Magnitude::Positional {
            whole,
            fraction,
            exponent,
            ..
        } => {
            let scale = exponent - fraction.len() as i64;
            let weight = |scale: i64| power(radix, scale.max(0) as u64);
            let digits = natural(&[whole, fraction].concat(), radix);
            Ok((
                multiply(&digits, &weight(scale)).into(),
                weight(-scale).into(),
            ))
        }
    }
}

fn inexact(magnitude: Magnitude, radix: u32) -> f64 {
    match magnitude {
        Magnitude::Infinity => f64::INFINITY,
        Magnitude::Positional {
            text,
            whole,
            fraction,
            exponent,
        } if radix == 10 => match (text.len() < 1000).then(|| text.parse()) {
            Some(Ok(float)) => float,
            _ => unusual_decimal(whole, fraction, exponent),
        },
        _ => terms(magnitude, radix)
            .ok()
            .and_then(|(above, below)| BigRational::new_raw(above, below).to_f64())
            .unwrap_or(f64::NAN),
    }
}

/// Respells for Rust's parser a decimal with `#`s, a rare marker, or so many digits that an
/// enormous exponent may be offset by them.
fn unusual_decimal(whole: &str, fraction: &str, exponent: i64) -> f64 {
    let digits = [whole, fraction].concat().replace('#', "0");
    let digits = digits.trim_start_matches('0');
    let exponent = (exponent + digits.len() as i64 - fraction.len() as i64).clamp(-999, 999);
    let respelled = format!("0.{digits}0e{exponent}");
    respelled.parse().expect("this is Rust's own syntax")
}

/// The number that `digits` spell, with `#` as zero.
fn natural(digits: &str, radix: u32) -> BigUint {
    let value = |digit: u8| char::from(digit).to_digit(radix).unwrap_or(0) as u8;
    from_digits(&digits.bytes().map(value).collect::<Vec<_>>(), radix)
}
