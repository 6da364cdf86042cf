//! The number formats of RRRS, such as `(sci 5 2)` and `(polar (fix 1) (flo 7 (radix o)))`.
//!
//! A format is a descriptor, its parameters, and then modifiers. Digits come from the exact value
//! of the number; those past a float's precision are shown as `#`.

use std::iter::successors;

use hoist_abi::Value;
use hoist_datum as datum;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::{Integer, Number, Real};
use crate::entry::Argument;
use crate::error::{Error, Result};
use crate::object::{Pair, Text};
use crate::symbol::Symbol;

/// The digits of a single-precision float, which is what an omitted count means.
const DEFAULT_PLACES: i32 = 7;
const MAX_PLACES: i64 = 100_000;
/// No format is a longer list than this, which keeps a circular one from hanging.
const MAX_ITEMS: usize = 8;

#[derive(Clone, Copy)]
enum Style {
    Heuristic,
    Integer,
    Ratio { limit: Option<Integer> },
    Fixed { places: i32 },
    Floating { digits: i32 },
    Scientific { digits: i32, places: i32 },
    HeuristicScientific,
}

#[derive(Clone, Copy)]
struct Modifiers {
    radix: u32,
    shows_radix: bool,
    shows_exactness: bool,
}

/// A list that starts with a symbol: that symbol in lower case, and the other items.
fn split(list: Value) -> Option<(String, Vec<Value>)> {
    let pairs = successors(Pair::from_value(list), |pair| Pair::from_value(pair.cdr()));
    let pairs: Vec<Pair> = pairs.take(MAX_ITEMS).collect();
    let items = pairs.iter().skip(1).map(|pair| pair.car()).collect();
    (pairs.last()?.cdr() == Value::NULL).then_some((name(pairs[0].car())?, items))
}

fn name(symbol: Value) -> Option<String> {
    Some(Symbol::from_value(symbol)?.name().to_ascii_lowercase())
}

impl Modifiers {
    /// Takes the modifiers out of the format, and gives its descriptor and parameters.
    fn absorb(&mut self, format: Value) -> Option<(String, Vec<Value>)> {
        let (descriptor, items) = split(format)?;
        let mut parameters = Vec::new();
        for item in items {
            match split(item) {
                Some((modifier, options)) if modifier == "radix" || modifier == "exactness" => {
                    let options: Option<Vec<_>> = options.into_iter().map(name).collect();
                    self.set(&modifier, &options?.join(" "))?;
                }
                _ => parameters.push(item),
            }
        }
        Some((descriptor, parameters))
    }

    fn set(&mut self, modifier: &str, options: &str) -> Option<()> {
        let is_shown = |option| matches!(option, "" | "e" | "s").then_some(option != "s");
        if modifier == "exactness" {
            self.shows_exactness = is_shown(options)?;
        } else {
            let (letter, shown) = options.split_once(' ').unwrap_or((options, ""));
            self.radix = RADIXES.iter().find(|radix| radix.0 == letter)?.1;
            self.shows_radix = is_shown(shown)?;
        }
        Some(())
    }

    fn radix_prefix(self) -> String {
        let shown = (RADIXES.iter()).find(|radix| self.shows_radix && radix.1 == self.radix);
        shown.map_or_else(String::new, |radix| format!("#{}", radix.0))
    }
}

const RADIXES: [(&str, u32); 4] = [("b", 2), ("o", 8), ("d", 10), ("x", 16)];

impl Style {
    fn new(descriptor: &str, parameters: &[Value]) -> Option<Self> {
        let count = |index: usize, least: i64, default: i32| match parameters.get(index) {
            Some(count) => (count.as_fixnum())
                .filter(|count| (least..=MAX_PLACES).contains(count))
                .map(|count| count as i32),
            None => Some(default),
        };
        let is_heuristic = matches!(parameters, &[only] if name(only).is_some_and(|h| h == "h"));
        Some(match (descriptor, parameters) {
            ("heur", []) => Self::Heuristic,
            ("flo", _) if is_heuristic => Self::Heuristic,
            ("sci", _) if is_heuristic => Self::HeuristicScientific,
            ("int", []) => Self::Integer,
            ("rat", []) => Self::Ratio { limit: None },
            ("rat", &[limit]) => Self::Ratio {
                limit: Some(Integer::from_value(limit).filter(|&limit| limit > Integer::ZERO)?),
            },
            ("fix", [] | [_]) => Self::Fixed {
                places: count(0, 0, DEFAULT_PLACES)?,
            },
            ("flo", [] | [_]) => Self::Floating {
                digits: count(0, 1, DEFAULT_PLACES)?,
            },
            ("sci", [] | [_] | [_, _]) => {
                let digits = count(0, 1, DEFAULT_PLACES)?;
                let places = count(1, 0, digits - 1).filter(|&places| places <= digits)?;
                Self::Scientific { digits, places }
            }
            _ => return None,
        })
    }

    /// The numeral without prefixes.
    fn show(self, number: Real, radix: u32) -> String {
        let number = number.to_datum();
        let Some(exact) = number.to_ratio() else {
            return number.to_text(radix);
        };
        let size = Size::new(&number, exact.abs(), radix);
        let text = match self {
            Self::Heuristic => return number.to_text(radix),
            Self::Ratio { limit } => {
                let near = limit.map(|limit| nearest_fraction(&size.exact, &limit.into()));
                datum::Real::from(near.unwrap_or(size.exact)).to_text(radix)
            }
            Self::Integer => size.digits(0),
            Self::Fixed { places } => with_point(&size.digits(places), places),
            Self::Floating { digits } => match size.significant(digits) {
                (text, places) if (0..digits + 7).contains(&places) => with_point(&text, places),
                _ => size.scientific(digits, digits - 1),
            },
            Self::Scientific { digits, places } => size.scientific(digits, places),
            Self::HeuristicScientific => {
                let shortest = datum::Real::Float(number.to_f64().abs()).to_text(radix);
                let digits = significant_digits(&shortest, radix).max(1);
                size.scientific(digits, digits - 1)
            }
        };
        if exact.is_negative() {
            format!("-{text}")
        } else {
            text
        }
    }
}

/// How many digits a float's numeral has, leaving out the zeros at either end.
fn significant_digits(numeral: &str, radix: u32) -> i32 {
    let digits = numeral
        .chars()
        .filter(|&character| !"-.".contains(character));
    let digits: String = digits.take_while(|digit| digit.is_digit(radix)).collect();
    digits.trim_matches('0').len() as i32
}

/// Puts a point before the last `places` digits.
fn with_point(digits: &str, places: i32) -> String {
    let padding = (places as usize + 1).saturating_sub(digits.len());
    let mut text = "0".repeat(padding) + digits;
    text.insert(text.len() - places as usize, '.');
    text
}

/// The absolute value of a finite number, on its way to being digits.
struct Size {
    exact: BigRational,
    radix: u32,
    /// How many significant digits are known.
    precision: i32,
}

impl Size {
    fn new(number: &datum::Real, exact: BigRational, radix: u32) -> Self {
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
    fn digits(&self, places: i32) -> String {
        let known = places.min(self.precision - self.order());
        self.rounded(known) + &"#".repeat((places - known) as usize)
    }

    /// The first `count` digits, and how many places after the point they end.
    fn significant(&self, count: i32) -> (String, i32) {
        let mut places = count - self.order();
        // Rounding up may carry into a further digit.
        places -= i32::from(self.digits(places).len() > count as usize);
        let mut text = self.digits(places);
        text.truncate(count as usize);
        (text, places)
    }

    fn scientific(&self, count: i32, places: i32) -> String {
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
fn nearest_fraction(exact: &BigRational, limit: &BigInt) -> BigRational {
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

fn show(number: Number, format: Value) -> Option<String> {
    let mut outer = Modifiers {
        radix: 10,
        shows_radix: false,
        shows_exactness: false,
    };
    let (descriptor, parameters) = outer.absorb(format)?;
    let has_parts = (descriptor == "rect" || descriptor == "polar") && parameters.len() <= 2;
    let part = |index: usize, value: Real| {
        let mut modifiers = outer;
        let style = match parameters.get(index) {
            _ if !has_parts => Style::new(&descriptor, &parameters)?,
            Some(&format) => {
                let (descriptor, parameters) = modifiers.absorb(format)?;
                Style::new(&descriptor, &parameters)?
            }
            None => Style::Heuristic,
        };
        Some((modifiers, style.show(value, modifiers.radix)))
    };
    let is_polar = descriptor == "polar";
    let ((first, start), (second, end)) = if is_polar {
        (part(0, number.magnitude())?, part(1, number.angle())?)
    } else {
        (part(0, number.real)?, part(1, number.imaginary)?)
    };
    let exactness = match (
        first.shows_exactness || second.shows_exactness,
        number.is_exact(),
    ) {
        (false, _) => "",
        (true, true) => "#e",
        (true, false) => "#i",
    };
    let start = [exactness, &first.radix_prefix(), &start].concat();
    let mut label = second.radix_prefix();
    if label == first.radix_prefix() {
        label.clear();
    }
    Some(match end.strip_prefix('-') {
        _ if is_polar => format!("{start}@{label}{end}"),
        _ if number.is_real() && !has_parts => start,
        Some(size) => format!("{start}-{label}{size}i"),
        None => format!("{start}+{label}{}i", end.trim_start_matches('+')),
    })
}

fn format_or_fail(number: Value, format: Value) -> Result<Text> {
    let text = show(Number::check(number)?, format);
    let text = text.ok_or_else(|| Error::expected("a radix or a format", format))?;
    Ok(text.as_str().into())
}

entries! {
    "%format-number" fn format_number(number: Value, format: Value) -> Text {
        format_or_fail(number, format).map_err(|error| error.in_operation("number->string"))
    }
}
