//! Unicode's data for the string and character set SRFIs.
//!
//! The standard sets of SRFI 14 follow that SRFI's note of 2019, which defines them by properties.

use std::ops::RangeInclusive;

use hoist_heap::object::{Text, Vector};
use hoist_heap::{Symbol, Value};
use icu_casemap::{CaseMapper, ClosureSink};
use icu_properties::props::{
    Alphabetic, BinaryProperty, ExtendedPictographic, GeneralCategory,
    GeneralCategoryGroup as Group, GraphemeClusterBreak as Break, IndicConjunctBreak as Conjunct,
    Lowercase, Uppercase, WhiteSpace,
};
use icu_properties::{CodePointMapData, CodePointSetData};

use crate::error::Error;

const GRAPHIC: Group = Group::Letter
    .union(Group::Mark)
    .union(Group::Number)
    .union(Group::Punctuation)
    .union(Group::Symbol);

/// The first code of each run, and the code after its last. ICU's runs never touch each other.
fn bounds(runs: impl Iterator<Item = RangeInclusive<u32>>) -> Vector {
    let codes: Vec<Value> = runs
        .flat_map(|run| [*run.start(), run.end() + 1])
        .map(|code| Value::fixnum(code.into()))
        .collect();
    Vector::from_slice(&codes)
}

fn with_property<Property: BinaryProperty>() -> Vector {
    bounds(CodePointSetData::new::<Property>().iter_ranges())
}

fn in_group(group: Group) -> Vector {
    bounds(CodePointMapData::<GeneralCategory>::new().iter_ranges_for_group(group))
}

struct Variants(String);

impl ClosureSink for Variants {
    fn add_char(&mut self, character: char) {
        self.0.push(character);
    }

    fn add_string(&mut self, _: &str) {}
}

entries! {
    "%unicode-bounds" fn unicode_bounds(set: Symbol) -> Vector {
        Ok(match &*set.name() {
            "lower-case" => with_property::<Lowercase>(),
            "upper-case" => with_property::<Uppercase>(),
            "letter" => with_property::<Alphabetic>(),
            "whitespace" => with_property::<WhiteSpace>(),
            "title-case" => in_group(Group::TitlecaseLetter),
            "digit" => in_group(Group::DecimalNumber),
            "punctuation" => in_group(Group::Punctuation),
            "symbol" => in_group(Group::Symbol),
            "space" => in_group(Group::SpaceSeparator),
            "graphic" => in_group(GRAPHIC),
            _ => return Err(Error::expected("the name of a standard set", set.into())),
        })
    }

    "%char-titlecase" fn char_titlecase(character: char) -> char {
        Ok(CaseMapper::new().simple_titlecase(character))
    }

    /// The character, and those that differ from it only in case.
    "%case-variants" fn case_variants(character: char) -> Text {
        let mut variants = Variants(character.into());
        CaseMapper::new().add_case_closure_to(character, &mut variants);
        Ok(variants.0.as_str().into())
    }

    /// What UAX #29 asks about a character, as an index into `classes` in srfi/115/subject.scm.
    "%grapheme-class" fn grapheme_class(character: char) -> Value {
        let kind = CodePointMapData::<Break>::new().get(character);
        let class = match (kind, CodePointMapData::<Conjunct>::new().get(character)) {
            (Break::CR | Break::LF | Break::Control, _) => 1,
            (Break::ZWJ, _) => 2,
            (Break::Extend, Conjunct::Linker) => 3,
            (Break::Extend, Conjunct::Extend) => 4,
            (Break::Extend, _) => 5,
            (Break::SpacingMark, _) => 6,
            (Break::Prepend, _) => 7,
            (Break::RegionalIndicator, _) => 8,
            (Break::L, _) => 9,
            (Break::V, _) => 10,
            (Break::T, _) => 11,
            (Break::LV, _) => 12,
            (Break::LVT, _) => 13,
            (_, Conjunct::Consonant) => 14,
            _ if CodePointSetData::new::<ExtendedPictographic>().contains(character) => 15,
            _ => 0,
        };
        Ok(Value::fixnum(class))
    }
}
