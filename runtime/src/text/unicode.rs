//! Unicode's properties.
//!
//! Each entry names just the tables that it needs, so the linker leaves out the others.

use hoist_heap::Value;
use icu_properties::props::{
    Alphabetic, BinaryProperty, CaseIgnorable, Cased, Lowercase, NumericType, Uppercase, WhiteSpace,
};
use icu_properties::{CodePointMapData, CodePointSetData};

use super::memo::Memo;

fn has<Property: BinaryProperty>(character: char) -> u8 {
    CodePointSetData::new::<Property>()
        .contains(character)
        .into()
}

macro_rules! properties {
    ($($name:ident $property:ident),*) => {$(
        #[inline]
        pub fn $name(character: char) -> bool {
            static KNOWN: Memo<u8> = Memo::new(0);
            KNOWN.get(character, |it| 1 + has::<$property>(it)) == 2
        }
    )*};
}

properties!(is_letter Alphabetic, is_space WhiteSpace, is_upper Uppercase, is_lower Lowercase);
properties!(is_cased Cased, is_case_ignorable CaseIgnorable);

/// The value of a decimal digit.
pub fn digit(character: char) -> Option<u8> {
    static KNOWN: Memo<u8> = Memo::new(0);
    // Unicode keeps decimal digits in runs from zero to nine, some of which are adjacent.
    let rank = KNOWN.get(character, |character| {
        let types = CodePointMapData::<NumericType>::new();
        let codes = (0..=u32::from(character)).rev();
        let run = codes.take_while(|&code| types.get32(code) == NumericType::Decimal);
        1 + run.count().checked_sub(1).map_or(10, |before| before % 10) as u8
    });
    (rank <= 10).then_some(rank - 1)
}

entries! {
    "%char-alphabetic?" fn is_alphabetic(character: char) -> bool {
        Ok(is_letter(character))
    }

    "%char-whitespace?" fn is_whitespace(character: char) -> bool {
        Ok(is_space(character))
    }

    "%char-upper-case?" fn is_upper_case(character: char) -> bool {
        Ok(is_upper(character))
    }

    "%char-lower-case?" fn is_lower_case(character: char) -> bool {
        Ok(is_lower(character))
    }

    "%digit-value" fn digit_value(character: char) -> Value {
        Ok(digit(character).map_or(Value::FALSE, |value| usize::from(value).into()))
    }
}
