//! Examples of number syntax, and seeded checks of it against independent algorithms.

use fastrand::Rng;
use hoist_abi::Element;
use num_bigint::{BigInt, BigUint};

use super::{Notation, Number, ParseError, Real, parse};

fn reprint(text: &str, notation: Notation) -> Result<String, ParseError> {
    parse(text, 10, notation).map(|number| number.to_string())
}

fn natural(random: &mut Rng, words: usize) -> BigUint {
    BigUint::new((0..words).map(|_| random.u32(..)).collect())
}

#[test]
fn numerals_have_these_values() {
    let examples = [
        ("+17", "17"),
        ("#x-fF", "-255"),
        ("#e#b1.01", "5/4"),
        ("#X#I1/10", "0.0625"),
        ("-6/4", "-3/2"),
        ("9223372036854775808", "9223372036854775808"),
        ("#e1.2e-3", "3/2500"),
        ("#e-0.", "0"),
        ("-.0", "-0.0"),
        ("1s2", "100.0"),
        ("1e20", "100000000000000000000.0"),
        ("1e21", "1.0e+21"),
        ("1e-7", "0.0000001"),
        ("12e-9", "1.2e-8"),
        ("2.4703282292062327e-324", "0.0"),
        ("2.4703282292062328e-324", "5.0e-324"),
        ("#i9007199254740993", "9007199254740992.0"),
        ("#i18014398509481987/2", "9007199254740994.0"),
        ("1e99999999999999999999999", "+inf.0"),
        ("-1d-99999999999999999999999", "-0.0"),
        ("#i1/0", "+inf.0"),
        ("-NaN.0", "+nan.0"),
        ("-i", "-i"),
        ("1/2+0i", "1/2"),
        ("1-0.0i", "1.0-0.0i"),
        ("+inf.0i", "0.0+inf.0i"),
        ("2@0", "2"),
        ("2@0.0", "2.0+0.0i"),
    ];
    for (text, value) in examples {
        assert_eq!(reprint(text, Notation::Modern).as_deref(), Ok(value));
    }
    let offset = format!("0.{}1e700001", "0".repeat(700_000));
    assert_eq!(reprint(&offset, Notation::Modern).as_deref(), Ok("1.0"));
}

#[test]
fn short_decimals_are_rounded_correctly() {
    let mut random = Rng::with_seed(3);
    for _ in 0..20_000 {
        let mut text: String = (0..random.usize(1..19)).map(|_| random.digit(10)).collect();
        text.insert(random.usize(..=text.len()), '.');
        text.insert_str(0, if random.bool() { "-" } else { "" });
        let expected = Number::from(text.parse::<f64>().unwrap()).to_string();
        assert_eq!(reprint(&text, Notation::Modern), Ok(expected), "{text}");
    }
}

#[test]
fn bad_numerals_are_refused() {
    let refusal = |text| reprint(text, Notation::Modern).err();
    for text in
        "+ - . -. 1.2. ... 1e 1e+ 1/ /2 1/2/3 1.2/3 i 2i +ii 1+ -1+ 1@ inf.0 # #x #xg #e#i1 #x#b1 \
                 1/0x 1_0 1# #s1 1@#x1 ++1 +é"
            .split(' ')
    {
        assert_eq!(refusal(text), Some(ParseError::NotANumber), "{text}");
    }
    assert_eq!(refusal("1/0"), Some(ParseError::ZeroDenominator));
    assert_eq!(refusal("#e+inf.0"), Some(ParseError::NoExactValue));
    assert_eq!(refusal("#e1e1000000000"), Some(ParseError::TooLarge));
}

#[test]
fn older_notations_have_more_numerals() {
    let classic = |text| reprint(text, Notation::Classic).ok();
    assert_eq!(classic("15#.#").as_deref(), Some("150.0"));
    assert_eq!(classic("1#/4").as_deref(), Some("2.5"));
    assert_eq!(classic("#e15##").as_deref(), Some("1500"));
    assert_eq!(
        ["1#1", "1#.1", ".#", "#l1"].map(classic),
        [const { None }; 4]
    );
    let revised = |text| reprint(text, Notation::Revised).ok();
    assert_eq!(revised("#s#x10").as_deref(), Some("16.0"));
    assert_eq!(revised("#o10@#d10"), revised("8@10"));
}

#[test]
fn numbers_read_back_in_every_radix() {
    let mut random = Rng::with_seed(1);
    for round in 0..300 {
        let radix = if round % 8 == 0 {
            random.u32(2..=36)
        } else {
            10
        };
        let words = if round % 50 == 0 { 400 } else { round % 5 };
        let integer = -BigInt::from(natural(&mut random, words));
        let ratio = Real::fraction(integer.clone(), (natural(&mut random, 2) + 1u32).into());
        let float = Some(f64::from_bits(random.u64(..))).filter(|float| !float.is_nan());
        for real in [integer.into(), ratio, float.unwrap_or(0.0).into()] {
            let text = real.to_text(radix);
            assert_eq!(parse(&text, radix, Notation::Modern), Ok(real.into()));
        }
    }
}

/// `HOIST_FUZZ_SECONDS` makes this a long run.
#[test]
fn any_text_is_refused_or_reads_back() {
    let pieces = "+ - . / @ # i e E s d l #e #i #x #b #s 0 1 7 9 f 00 308 324 inf.0 nan.0 é \
                  9007199254740993 18446744073709551616";
    let pieces: Vec<&str> = pieces.split(' ').collect();
    let seconds = std::env::var("HOIST_FUZZ_SECONDS").map_or(0, |text| text.parse().unwrap());
    let (start, mut random) = (std::time::Instant::now(), Rng::with_seed(2));
    for _ in (0..).take_while(|&round| round < 50_000 || start.elapsed().as_secs() < seconds) {
        let count = random.usize(..10);
        let text: String = (0..count)
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        let notation = [Notation::Modern, Notation::Classic, Notation::Revised][random.usize(..3)];
        if let Ok(printed) = reprint(&text, notation) {
            assert_eq!(reprint(&printed, Notation::Modern), Ok(printed), "{text}");
        }
    }
}

#[test]
fn elements_are_packed_only_if_in_range() {
    let repack = |element, text| {
        let packed = parse(text, 10, Notation::Modern).ok()?.pack(element)?;
        Some(Number::unpack(element, &packed).to_string())
    };
    for (element, inside, outside) in [
        (Element::U8, "255", "256"),
        (Element::U16, "0", "-1"),
        (Element::S8, "-128", "-129"),
        (Element::S32, "1", "1.0"),
        (Element::S64, "9223372036854775807", "9223372036854775808"),
        (Element::U64, "18446744073709551615", "18446744073709551616"),
        (Element::F32, "0.25", "+i"),
    ] {
        assert_eq!(repack(element, inside).as_deref(), Some(inside));
        assert_eq!(repack(element, outside), None);
    }
    assert_eq!(repack(Element::C64, "1/2-i").as_deref(), Some("0.5-1.0i"));
    assert_eq!(repack(Element::C128, "3").as_deref(), Some("3.0+0.0i"));
}
