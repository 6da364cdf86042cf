//! The grammar of numerals. Scanning computes nothing, so a token that only starts like a costly
//! or senseless number is simply not one.

/// The numerals that a standard has. The exponent markers `s`, `f`, `d` and `l` are in all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    /// R7RS.
    #[default]
    Modern,
    /// R4RS, IEEE and R5RS, where `#` stands for an unknown digit.
    Classic,
    /// RRRS, which also has the precision prefixes `#s` and `#l`, and lets an angle have a radix of
    /// its own.
    Revised,
}

pub struct Numeral<'a> {
    /// What a prefix asks for.
    pub is_exact: Option<bool>,
    pub shape: Shape<'a>,
}

pub enum Shape<'a> {
    Real(Part<'a>),
    Rectangular(Part<'a>, Part<'a>),
    Polar(Part<'a>, Part<'a>),
}

/// A real numeral.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub radix: u32,
    pub is_negative: bool,
    pub magnitude: Magnitude<'a>,
}

/// The strings hold digits, and then perhaps some `#`s.
#[derive(Clone, Copy)]
pub enum Magnitude<'a> {
    Infinity,
    NotANumber,
    Integer(&'a str),
    Fraction(&'a str, &'a str),
    Positional {
        /// All of the numeral but its sign.
        text: &'a str,
        whole: &'a str,
        fraction: &'a str,
        exponent: i64,
    },
}

impl Part<'static> {
    const fn integer(is_negative: bool, digits: &'static str) -> Self {
        Self {
            radix: 10,
            is_negative,
            magnitude: Magnitude::Integer(digits),
        }
    }
}

/// Exponents are cut to this, which is still far beyond the length of any text.
const EXPONENT_CEILING: i64 = 1 << 56;

#[derive(Clone, Copy)]
struct Scanner<'a> {
    rest: &'a str,
    radix: u32,
    notation: Notation,
}

pub fn scan(text: &str, radix: u32, notation: Notation) -> Option<Numeral<'_>> {
    let mut scanner = Scanner {
        rest: text,
        radix,
        notation,
    };
    let is_exact = scanner.prefixes()?;
    let shape = scanner.shape()?;
    scanner
        .rest
        .is_empty()
        .then_some(Numeral { is_exact, shape })
}

impl<'a> Scanner<'a> {
    fn eat(&mut self, word: &str) -> bool {
        match self.rest.split_at_checked(word.len()) {
            Some((start, rest)) if start.eq_ignore_ascii_case(word) => {
                self.rest = rest;
                true
            }
            _ => false,
        }
    }

    fn choose<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        let choice = choices.iter().find(|(word, _)| self.eat(word))?;
        Some(choice.1)
    }

    /// `accept` must hold of ASCII only.
    fn skip_while(&mut self, accept: impl Fn(char) -> bool) -> &'a str {
        let accepted = self.rest.bytes().take_while(|&byte| accept(byte.into()));
        let (skipped, rest) = self.rest.split_at(accepted.count());
        self.rest = rest;
        skipped
    }

    fn since(&self, start: &'a str) -> &'a str {
        &start[..start.len() - self.rest.len()]
    }

    /// Takes each kind of prefix at most once, and gives the exactness that they ask for.
    fn prefixes(&mut self) -> Option<Option<bool>> {
        let (mut radix, mut is_exact, mut has_precision) = (None, None, false);
        while self.eat("#") {
            let is_repeated =
                if let Some(chosen) = self.choose(&[("b", 2), ("o", 8), ("d", 10), ("x", 16)]) {
                    radix.replace(chosen).is_some()
                } else if let Some(chosen) = self.choose(&[("e", true), ("i", false)]) {
                    is_exact.replace(chosen).is_some()
                } else if self.notation == Notation::Revised && (self.eat("s") || self.eat("l")) {
                    std::mem::replace(&mut has_precision, true)
                } else {
                    return None;
                };
            if is_repeated {
                return None;
            }
        }
        self.radix = radix.unwrap_or(self.radix);
        Some(is_exact.or(has_precision.then_some(false)))
    }

    fn shape(&mut self) -> Option<Shape<'a>> {
        let start = *self;
        if let Some(first) = self.real() {
            if self.rest.is_empty() {
                return Some(Shape::Real(first));
            } else if self.eat("@") {
                if self.notation == Notation::Revised && self.prefixes()?.is_some() {
                    return None;
                }
                return Some(Shape::Polar(first, self.real()?));
            } else if self.rest.starts_with(['+', '-']) {
                return Some(Shape::Rectangular(first, self.imaginary()?));
            }
        }
        *self = start;
        let zero = Part::integer(false, "0");
        Some(Shape::Rectangular(zero, self.imaginary()?))
    }

    fn imaginary(&mut self) -> Option<Part<'a>> {
        let mut unit = *self;
        let is_negative = unit.sign()?;
        if unit.eat("i") && unit.rest.is_empty() {
            *self = unit;
            return Some(Part::integer(is_negative, "1"));
        }
        self.real().filter(|_| self.eat("i"))
    }

    /// True for a minus.
    fn sign(&mut self) -> Option<bool> {
        self.choose(&[("+", false), ("-", true)])
    }

    fn real(&mut self) -> Option<Part<'a>> {
        let sign = self.sign();
        let special = [
            ("inf.0", Magnitude::Infinity),
            ("nan.0", Magnitude::NotANumber),
        ];
        let special = sign.and_then(|_| self.choose(&special));
        Some(Part {
            radix: self.radix,
            is_negative: sign == Some(true),
            magnitude: special.or_else(|| self.magnitude())?,
        })
    }

    /// Digits and then `#`s, carrying on from the digits that came `before` a point.
    fn digits(&mut self, before: &str) -> &'a str {
        let (start, radix) = (self.rest, self.radix);
        if !before.ends_with('#') {
            self.skip_while(|character| character.is_digit(radix));
        }
        let has_digit = !before.is_empty() || !self.since(start).is_empty();
        if has_digit && self.notation != Notation::Modern {
            self.skip_while(|character| character == '#');
        }
        self.since(start)
    }

    fn magnitude(&mut self) -> Option<Magnitude<'a>> {
        let start = self.rest;
        let whole = self.digits("");
        if !whole.is_empty() && self.eat("/") {
            let denominator = self.digits("");
            return (!denominator.is_empty()).then_some(Magnitude::Fraction(whole, denominator));
        }
        let fraction = if self.eat(".") {
            self.digits(whole)
        } else {
            ""
        };
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let exponent = self.exponent()?;
        let text = self.since(start);
        Some(if text.len() == whole.len() {
            Magnitude::Integer(whole)
        } else {
            Magnitude::Positional {
                text,
                whole,
                fraction,
                exponent,
            }
        })
    }

    fn exponent(&mut self) -> Option<i64> {
        let markers = ["e", "s", "f", "d", "l"];
        if self.radix != 10 || !markers.into_iter().any(|marker| self.eat(marker)) {
            return Some(0);
        }
        let sign = if self.sign() == Some(true) { -1 } else { 1 };
        let digits = self.skip_while(|character| character.is_ascii_digit());
        let size = digits.bytes().fold(0, |size, digit| {
            EXPONENT_CEILING.min(size * 10 + i64::from(digit - b'0'))
        });
        (!digits.is_empty()).then_some(sign * size)
    }
}
