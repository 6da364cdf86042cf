//! Numerals that read back as the same number, with no more digits than that takes.

use std::fmt::{self, Write};
use std::iter::repeat_n;

use hoist_natural::to_digits;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::{Number, Real};

/// The fewest decimal digits that identify a finite float's magnitude, which is about
/// `0.digits` times ten to the power `point`.
pub struct Shortest {
    buffer: [u8; 24],
    length: usize,
    /// How many digits stand before the decimal point. It may be negative, or more than there are.
    pub point: i32,
}

impl Shortest {
    /// The digits of a float, which must be finite.
    pub fn new(float: f64) -> Self {
        let mut shortest = Self {
            buffer: [0; 24],
            length: 0,
            point: 0,
        };
        write!(shortest, "{:e}", float.abs()).expect("the buffer takes every write");
        let (digits, exponent) = (shortest.digits().split_once('e')).expect("the float is finite");
        let exponent: i32 = exponent.parse().expect("the exponent is small");
        (shortest.length, shortest.point) = (digits.len(), exponent + 1);
        shortest
    }

    /// The digits alone, with no sign and no point.
    pub fn digits(&self) -> &str {
        str::from_utf8(&self.buffer[..self.length]).expect("digits are ASCII")
    }
}

impl Write for Shortest {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes().filter(|&byte| byte != b'.') {
            self.buffer[self.length] = byte;
            self.length += 1;
        }
        Ok(())
    }
}

/// Appends an integer in a radix from 2 to 36.
#[inline(always)]
pub fn print_integer(integer: i64, radix: u32, output: &mut String) {
    let mut buffer = [0; 64];
    let mut start = buffer.len();
    let mut rest = integer.unsigned_abs();
    loop {
        start -= 1;
        buffer[start] = b"0123456789abcdefghijklmnopqrstuvwxyz"[(rest % u64::from(radix)) as usize];
        rest /= u64::from(radix);
        if rest == 0 {
            break;
        }
    }
    if integer < 0 {
        output.push('-');
    }
    output.extend(
        buffer[start..]
            .iter()
            .map(|&digit| char::from(digit & 0x7f)),
    );
}

/// Appends a float in a radix from 2 to 36.
fn print_float(float: f64, radix: u32, output: &mut String) {
    if radix == 10 || !float.is_finite() {
        return print_decimal(float, output);
    } else if float.is_sign_negative() {
        output.push('-');
    }
    print_in_radix(float.abs(), radix, output);
}

/// Appends a float. A program that prints only by this links no arithmetic on ratios.
pub fn print_decimal(float: f64, output: &mut String) {
    if float.is_nan() {
        return output.push_str("+nan.0");
    } else if float.is_infinite() {
        return output.push_str(if float < 0.0 { "-inf.0" } else { "+inf.0" });
    } else if float.is_sign_negative() {
        output.push('-');
    }
    let shortest = Shortest::new(float);
    if (-6..=21).contains(&shortest.point) {
        print_positional(shortest.digits(), shortest.point, output);
    } else {
        print_positional(shortest.digits(), 1, output);
        output.push_str(if shortest.point > 0 { "e+" } else { "e" });
        print_integer((shortest.point - 1).into(), 10, output);
    }
}

/// Puts a point after `point` of the digits, with at least one digit on each side of it.
fn print_positional(digits: &str, point: i32, output: &mut String) {
    let width = point.max(0) as usize;
    let (whole, fraction) = digits.split_at(width.min(digits.len()));
    output.push_str(whole);
    output.extend(repeat_n('0', width.max(1) - whole.len()));
    output.push('.');
    output.extend(repeat_n('0', (-point).max(0) as usize));
    output.push_str(if fraction.is_empty() { "0" } else { fraction });
}

/// Only decimals have exponents, so this adds places until the numeral identifies the float.
fn print_in_radix(float: f64, radix: u32, output: &mut String) {
    let exact = Real::Float(float).to_ratio().expect("the float is finite");
    let mut scale = BigInt::from(1);
    for places in 0.. {
        let scaled = (exact.numer() * &scale + exact.denom() / 2) / exact.denom();
        let candidate = BigRational::new_raw(scaled, scale.clone());
        if candidate.to_f64() == Some(float) {
            let digits = candidate.numer().to_str_radix(radix);
            return print_positional(&digits, digits.len() as i32 - places, output);
        }
        scale *= radix;
    }
}

/// [`print_float`], or a function that does the same for the radix in use.
type FloatPrinter = fn(f64, u32, &mut String);

const DECIMAL: FloatPrinter = |float, _, output| print_decimal(float, output);

impl Real {
    /// The numeral in a radix from 2 to 36, without a prefix.
    pub fn to_text(&self, radix: u32) -> String {
        self.spell(radix, print_float)
    }

    fn spell(&self, radix: u32, print_float: FloatPrinter) -> String {
        let long = |integer: &BigInt| {
            let sign = if integer.is_negative() { "-" } else { "" };
            sign.to_owned() + &to_digits(integer.magnitude(), radix)
        };
        let mut text = String::new();
        match self {
            Self::Small(integer) => print_integer(*integer, radix, &mut text),
            Self::Big(integer) => text = long(integer),
            Self::Ratio(ratio) => text = long(ratio.numer()) + "/" + &long(ratio.denom()),
            Self::Float(float) => print_float(*float, radix, &mut text),
        }
        text
    }
}

impl Number {
    /// The numeral in a radix from 2 to 36, without a prefix.
    pub fn to_text(&self, radix: u32) -> String {
        self.spell(radix, print_float)
    }

    fn spell(&self, radix: u32, print_float: FloatPrinter) -> String {
        let (real, imaginary) = match self {
            Self::Real(real) => return real.spell(radix, print_float),
            Self::Complex(parts) => &**parts,
        };
        let real = match real {
            Real::Small(0) => String::new(),
            _ => real.spell(radix, print_float),
        };
        let imaginary = match imaginary {
            Real::Small(1) => "+".into(),
            Real::Small(-1) => "-".into(),
            _ => imaginary.spell(radix, print_float),
        };
        let is_signed = imaginary.starts_with(['+', '-']);
        real + if is_signed { "" } else { "+" } + &imaginary + "i"
    }
}

impl fmt::Display for Real {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.spell(10, DECIMAL))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.spell(10, DECIMAL))
    }
}
