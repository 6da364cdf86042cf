//! The classes, names and escapes of characters, for reading and for writing.

use crate::error::LexicalError;
use crate::mode::Mode;
use crate::number::{self, Notation, Number, ParseError};

const NAMES: [(&str, char); 9] = [
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("delete", '\x7f'),
    ("escape", '\x1b'),
    ("newline", '\n'),
    ("null", '\0'),
    ("return", '\r'),
    ("space", ' '),
    ("tab", '\t'),
];

const R6RS_NAMES: [(&str, char); 5] = [
    ("esc", '\x1b'),
    ("linefeed", '\n'),
    ("nul", '\0'),
    ("page", '\x0c'),
    ("vtab", '\x0b'),
];

/// The letter after a backslash, and what the two stand for.
const ESCAPES: [(char, char); 5] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
];

/// The name that follows `#\`, if R7RS gives the character one.
pub(crate) fn character_name(character: char) -> Option<&'static str> {
    let entry = NAMES.iter().find(|entry| entry.1 == character);
    entry.map(|entry| entry.0)
}

/// The letter that stands for a control character after a backslash.
pub(crate) fn string_escape(character: char) -> Option<char> {
    let entry = ESCAPES.iter().find(|entry| entry.1 == character);
    entry.map(|entry| entry.0)
}

/// Whether the character ends an identifier or a number.
#[inline]
pub fn is_delimiter(character: char) -> bool {
    matches!(character, '(' | ')' | '[' | ']' | '"' | ';' | '|') || is_blank(character)
}

/// Whether a byte is an ASCII character that goes on with an identifier, and draws no objection.
#[inline]
pub(crate) fn is_ordinary(byte: u8) -> bool {
    const ORDINARY: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = b'!';
        while byte <= b'~' {
            table[byte as usize] =
                !matches!(byte, b'(' | b')' | b'[' | b']' | b'{'..=b'}' | b'"' | b';');
            byte += 1;
        }
        table
    };
    ORDINARY[usize::from(byte)]
}

/// Whether a name, written without vertical lines, reads back as the same symbol.
pub fn is_plain_symbol(name: &str, mode: Mode) -> bool {
    let is_plain = |c| {
        let is_special = matches!(c, '\'' | '`' | ',' | '\\');
        !is_special && !is_delimiter(c) && objection(c).is_none()
    };
    !matches!(name, "" | ".")
        && !name.starts_with('#')
        && name.chars().all(is_plain)
        && (!mode.fold_case || fold(name) == name)
        && parse_number(name, mode.notation) == Err(ParseError::NotANumber)
}

/// A byte-order mark counts as blank, since joining two files leaves one in the middle.
#[inline]
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

/// Why the character cannot stand in an identifier.
#[inline]
pub(crate) fn objection(character: char) -> Option<LexicalError> {
    match character {
        '‘' | '’' | '“' | '”' | '„' => Some(LexicalError::CurlyQuote(character)),
        '{' | '}' | '\0'..='\x1f' | '\x7f'..='\u{9f}' => {
            Some(LexicalError::StrayCharacter(character))
        }
        _ => None,
    }
}

/// Case folding. Going through upper case merges the letters that have two lower-case forms.
pub(crate) fn fold(name: &str) -> String {
    let mut folded = String::with_capacity(name.len());
    for character in name.chars() {
        match character {
            'ı' => folded.push(character),
            'ẞ' => folded.push_str("ss"),
            _ => folded.extend(character.to_uppercase().flat_map(char::to_lowercase)),
        }
    }
    folded
}

pub(crate) fn unescape(letter: char) -> Option<char> {
    let entry = ESCAPES.iter().find(|entry| entry.0 == letter);
    entry.map(|entry| entry.1)
}

/// The character that `#\` and `name` stand for.
pub(crate) fn named(name: &str, mode: Mode) -> Result<char, LexicalError> {
    let mut characters = name.chars();
    if let (Some(only), None) = (characters.next(), characters.next()) {
        return Ok(only);
    }
    let find = |table: &[(&str, char)]| {
        let mut entries = table.iter();
        let found = entries
            .find(|entry| entry.0 == name || mode.fold_case && entry.0.eq_ignore_ascii_case(name));
        found.map(|entry| entry.1)
    };
    match find(&R6RS_NAMES) {
        Some(character) if mode.r6rs => return Ok(character),
        Some(_) => return Err(LexicalError::R6rsCharacter(name.into())),
        None => {}
    }
    let hex = name
        .strip_prefix(['x', 'X'])
        .filter(|digits| !digits.starts_with('+'));
    find(&NAMES)
        .or_else(|| char::from_u32(u32::from_str_radix(hex?, 16).ok()?))
        .ok_or_else(|| {
            if NAMES.iter().any(|entry| entry.0.eq_ignore_ascii_case(name)) {
                LexicalError::UpperCaseCharacter(name.into())
            } else {
                LexicalError::UnknownCharacter(name.into())
            }
        })
}

#[inline]
pub(crate) fn parse_number(text: &str, notation: Notation) -> Result<Number, ParseError> {
    match text.as_bytes() {
        [b'+' | b'-'] => Err(ParseError::NotANumber),
        [b'0'..=b'9' | b'+' | b'-' | b'.' | b'#', ..] => number::parse(text, 10, notation),
        _ => Err(ParseError::NotANumber),
    }
}
