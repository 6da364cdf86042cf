//! The digits of a number, rounded as the formats of RRRS ask.

use hoist_datum as datum;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

/// How many digits a float's numeral has, leaving out the zeros at either end.
pub fn significant_digits(numeral: &str, radix: u32) -> i32 {
    let digits = numeral
        .chars()
        .filter(|&character| !"-.".contains(character));
    let digits: String = digits.take_while(|digit| digit.is_digit(radix)).collect();
    digits.trim_matches('0').len() as i32
}

/// Puts a point before the last `places` digits.
pub fn with_point(digits: &str, places: i32) -> String {
    let padding = (places as usize + 1).saturating_sub(digits.len());
    let mut text = "0".repeat(padding) + digits;
    text.insert(text.len() - places as usize, '.');
    text
}

/// The absolute value of a finite number, on its way to being digits.
pub struct Size {
    pub exact: BigRational,
    radix: u32,
    /// How many significant digits are known.
    precision: i32,
}

impl Size {
    pub fn new(number: &datum::Real, exact: BigRational, radix: u32) -> Self {
        let precision = if number.is_exact() {
            i32::MAX / 2
        } else {
            let assured = f64::from(f64::MANTISSA_DIGITS) / f64::from(radix).log2();
            significant_digits(&number.to_text(radix), radix).max(assured as i32)
        };
        Self {
            exact,
            radix,
            precision,
        }
    }

    fn scaled(&self, places: i32) -> BigRational {
        let power = |count: i32| BigInt::from(self.radix).pow(count.max(0) as u32);
        let numerator = self.exact.numer() * power(places);
        BigRational::new_raw(numerator, self.exact.denom() * power(-places))
    }

    fn rounded(&self, places: i32) -> String {
        let (above, below) = self.scaled(places).into_raw();
        ((above * 2u32 + &below) / (below * 2u32)).to_str_radix(self.radix)
    }

    /// The number of digits before the point, or minus the number of zeros after it.
    fn order(&self) -> i32 {
        if self.exact.is_zero() {
            return 1;
        }
        let bits = self.exact.numer().bits() as f64 - self.exact.denom().bits() as f64;
        let mut order = (bits / f64::from(self.radix).log2()) as i32 - 2;
        while self.scaled(-order) >= BigRational::one() {
            order += 1;
        }
        order
    }

    /// The digits down to `places` after the point.
    pub fn digits(&self, places: i32) -> String {
        let known = places.min(self.precision - self.order());
        self.rounded(known) + &"#".repeat((places - known) as usize)
    }

    /// The first `count` digits, and how many places after the point they end.
    pub fn significant(&self, count: i32) -> (String, i32) {
        let mut places = count - self.order();
        // Rounding up may carry into a further digit.
        places -= i32::from(self.digits(places).len() > count as usize);
        let mut text = self.digits(places);
        text.truncate(count as usize);
        (text, places)
    }

    pub fn scientific(&self, count: i32, places: i32) -> String {
        let (digits, last) = self.significant(count);
        let exponent = if self.exact.is_zero() {
            0
        } else {
            places - last
        };
        match places {
            0 => format!("{digits}e{exponent}"),
            _ => format!("{}e{exponent}", with_point(&digits, places)),
        }
    }
}

/// The nearest fraction whose denominator is at most `limit`. It is the last convergent of the
/// continued fraction that is small enough, or lies between that and the one before.
pub fn nearest_fraction(exact: &BigRational, limit: &BigInt) -> BigRational {
    let (mut before, mut last) = ([BigInt::ZERO, 1.into()], [BigInt::one(), 0.into()]);
    let (mut above, mut below) = exact.clone().into_raw();
    while !below.is_zero() {
        let step = |times: BigInt| [0, 1].map(|term| &before[term] + &times * &last[term]);
        let next = step(&above / &below);
        if next[1] > *limit {
            let between = step((limit - &before[1]) / &last[1]);
            let candidates = [last, between].map(|[n, d]| BigRational::new_raw(n, d));
            let nearest = candidates
                .into_iter()
                .min_by_key(|near| (near - exact).abs());
            return nearest.expect("there are two candidates");
        }
        (before, last) = (last, next);
        let rest = above % &below;
        (above, below) = (below, rest);
    }
    exact.clone()
}
