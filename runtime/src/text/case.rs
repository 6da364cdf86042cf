//! Unicode's case mappings, in no particular language. All but that of the final sigma then go
//! character by character.

use std::cell::Cell;
use std::cmp::Ordering;

use hoist_heap::Value;
use hoist_heap::object::Text;
use icu_casemap::options::TitlecaseOptions;
use icu_casemap::{CaseMapper, CaseMapperBorrowed};
use icu_locale_core::LanguageIdentifier;

use super::memo::{Image, Memo};
use super::string::sign;
use super::unicode::{digit, is_case_ignorable, is_cased, is_letter};

const CASES: CaseMapperBorrowed<'static> = CaseMapper::new();
static NO_LANGUAGE: LanguageIdentifier = LanguageIdentifier::UNKNOWN;

/// Defines a mapping by the characters that ICU gives for one.
macro_rules! mapping {
    ($name:ident, |$character:ident| $image:expr) => {
        #[inline(always)]
        fn $name(character: char) -> Image {
            static KNOWN: Memo<u64> = Memo::new(0);
            Image(KNOWN.get(character, |$character| Image::new($image).0))
        }
    };
}

mapping!(simple_upper, |it| [CASES.simple_uppercase(it)].into_iter());
mapping!(simple_lower, |it| [CASES.simple_lowercase(it)].into_iter());
mapping!(simple_fold, |it| [CASES.simple_fold(it)].into_iter());
mapping!(upper, |it| CASES
    .uppercase_to_string(&it.to_string(), &NO_LANGUAGE)
    .chars());
mapping!(lower, |it| CASES
    .lowercase_to_string(&it.to_string(), &NO_LANGUAGE)
    .chars());
mapping!(fold, |it| CASES.fold_string(&it.to_string()).chars());

/// Applies `image`, which takes an index too, and does the same to ASCII text as `ascii`.
#[inline(always)]
fn map_case(
    text: Text,
    ascii: impl Fn(&char) -> char,
    image: impl Fn(usize, char) -> Image,
) -> Text {
    let length = text.cells().len();
    if text
        .chars()
        .fold(0, |bits, character| bits | u32::from(character))
        < 0x80
    {
        return Text::from_iter(length, text.chars().map(|character| ascii(&character)));
    }
    let images = || {
        text.chars()
            .enumerate()
            .map(|(index, character)| image(index, character))
    };
    let mut is_longer = false;
    let firsts = images().inspect(|image| is_longer |= !image.is_single());
    let mapped = Text::from_iter(length, firsts.map(Image::first));
    if !is_longer {
        return mapped;
    }
    let mapped = Text::new(images().map(|image| image.chars().count()).sum(), '\0');
    let mut cells = mapped.cells().iter();
    for image in images() {
        image
            .chars()
            .zip(&mut cells)
            .for_each(|(character, cell)| cell.set(character));
    }
    mapped
}

/// Whether a cased letter comes before this place and none after, but for what case ignores.
fn ends_word(cells: &[Cell<char>], index: usize) -> bool {
    fn leads_to_letter<'a>(cells: impl Iterator<Item = &'a Cell<char>>) -> bool {
        let next = cells.map(Cell::get).find(|&it| !is_case_ignorable(it));
        next.is_some_and(is_cased)
    }
    leads_to_letter(cells[..index].iter().rev()) && !leads_to_letter(cells[index + 1..].iter())
}

/// Apostrophes and combining marks are case-ignorable, so they do not end a word.
fn is_in_word(character: char) -> bool {
    is_letter(character) || is_case_ignorable(character) || digit(character).is_some()
}

/// Compares the images of two strings.
#[inline(always)]
fn compare(left: Text, right: Text, image: impl Fn(char) -> Image) -> Ordering {
    for (index, (one, other)) in left.chars().zip(right.chars()).enumerate() {
        if one == other {
            continue;
        }
        let (one, other) = (image(one), image(other));
        if one.first() != other.first() {
            return one.first().cmp(&other.first());
        } else if one != other {
            return compare_unaligned([&left.cells()[index..], &right.cells()[index..]], &image);
        }
    }
    left.cells().len().cmp(&right.cells().len())
}

#[inline(never)]
fn compare_unaligned(texts: [&[Cell<char>]; 2], image: &impl Fn(char) -> Image) -> Ordering {
    let [left, right] = texts.map(|text| text.iter().flat_map(|cell| image(cell.get()).chars()));
    left.cmp(right)
}

entries! {
    "%char-upcase" fn char_upcase(character: char) -> char {
        Ok(simple_upper(character).first())
    }

    "%char-downcase" fn char_downcase(character: char) -> char {
        Ok(simple_lower(character).first())
    }

    "%char-foldcase" fn char_foldcase(character: char) -> char {
        Ok(simple_fold(character).first())
    }

    "string-upcase" fn string_upcase(text: Text) -> Text {
        Ok(map_case(text, char::to_ascii_uppercase, |_, character| upper(character)))
    }

    "string-downcase" fn string_downcase(text: Text) -> Text {
        Ok(map_case(text, char::to_ascii_lowercase, |index, character| {
            lower(if character == 'Σ' && ends_word(text.cells(), index) { 'ς' } else { character })
        }))
    }

    "string-foldcase" fn string_foldcase(text: Text) -> Text {
        Ok(map_case(text, char::to_ascii_lowercase, |_, character| fold(character)))
    }

    "string-titlecase" fn string_titlecase(text: Text) -> Text {
        let options = TitlecaseOptions::default();
        let titled: String = String::from(text)
            .split_inclusive(|character| !is_in_word(character))
            .map(|word| {
                CASES.titlecase_segment_with_only_case_data_to_string(word, &NO_LANGUAGE, options)
            })
            .collect();
        Ok(Text::from(titled.as_str()))
    }

    "%string-compare-folded" fn string_compare_folded(left: Text, right: Text) -> Value {
        Ok(sign(compare(left, right, fold)))
    }

    "%string-compare-folded-chars" fn string_compare_folded_chars(left: Text, right: Text) -> Value {
        Ok(sign(compare(left, right, simple_fold)))
    }
}
