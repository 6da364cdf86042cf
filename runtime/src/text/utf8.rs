//! Between strings and the UTF-8 in a port's buffer or a bytevector. ASCII takes loops that are vectorised.

use std::cell::Cell;

use hoist_heap::object::{Bytevector, Text, convert, write};

/// The first character and its size, or `None` if that depends on bytes that are yet to come.
#[inline(always)]
pub fn decode(bytes: &[Cell<u8>]) -> Option<(char, usize)> {
    let lead = bytes.first()?.get();
    // The range of the second byte rules out long forms, surrogates and what is past U+10FFFF.
    let (size, mut allowed) = match lead {
        0..=0x7f => return Some((lead.into(), 1)),
        0xc2..=0xdf => (2, 0x80..=0xbf),
        0xe0 => (3, 0xa0..=0xbf),
        0xed => (3, 0x80..=0x9f),
        0xe1..=0xef => (3, 0x80..=0xbf),
        0xf0 => (4, 0x90..=0xbf),
        0xf1..=0xf3 => (4, 0x80..=0xbf),
        0xf4 => (4, 0x80..=0x8f),
        // This may be half of the mark of UTF-16.
        0xfe | 0xff if bytes.len() == 1 => return None,
        _ => return Some((char::REPLACEMENT_CHARACTER, 1)),
    };
    let mut code = u32::from(lead & (0x7f >> size));
    for index in 1..size {
        let byte = bytes.get(index)?.get();
        if !allowed.contains(&byte) {
            return Some((char::REPLACEMENT_CHARACTER, index));
        }
        code = code << 6 | u32::from(byte & 0x3f);
        allowed = 0x80..=0xbf;
    }
    char::from_u32(code).map(|character| (character, size))
}

/// Puts a character at the start of `room`, which must be large enough, and gives its size.
#[inline(always)]
pub fn encode(character: char, room: &[Cell<u8>]) -> usize {
    let code = u32::from(character);
    let following = |shift: u32| 0x80 | (code >> shift) as u8 & 0x3f;
    let put = |bytes: &[u8]| {
        write(&room[..bytes.len()], bytes);
        bytes.len()
    };
    match character.len_utf8() {
        1 => put(&[code as u8]),
        2 => put(&[0xc0 | (code >> 6) as u8, following(0)]),
        3 => put(&[0xe0 | (code >> 12) as u8, following(6), following(0)]),
        _ => put(&[
            0xf0 | (code >> 18) as u8,
            following(12),
            following(6),
            following(0),
        ]),
    }
}

/// The bytes that the characters take.
fn size(characters: &[Cell<char>]) -> usize {
    let extra = |cell: &Cell<char>| {
        let steps = [0x7f, 0x7ff, 0xffff].map(|most| u32::from(cell.get() as i32 > most));
        steps[0] + steps[1] + steps[2]
    };
    // A sum that fits 32 bits is vectorised four wide.
    let runs = characters
        .chunks(1 << 20)
        .map(|run| run.iter().map(extra).sum::<u32>() as usize);
    characters.len() + runs.sum::<usize>()
}

/// Puts the characters at the start of `room`, which must be large enough, and gives their size.
pub fn encode_all(characters: &[Cell<char>], room: &[Cell<u8>]) -> usize {
    (characters.iter()).fold(0, |size, character| {
        size + encode(character.get(), &room[size..])
    })
}

pub fn is_ascii(characters: &[Cell<char>]) -> bool {
    let all_bits = (characters.iter()).fold(0, |bits, it| bits | u32::from(it.get()));
    all_bits < 0x80
}

/// Puts characters that are ASCII at the start of `room`.
pub fn narrow(characters: &[Cell<char>], room: &[Cell<u8>]) {
    convert(room, characters, |it| it as u8);
}

/// The characters in UTF-8, after `margin` bytes of zeros.
pub fn to_bytevector(characters: &[Cell<char>], margin: usize) -> Bytevector {
    let is_narrow = is_ascii(characters);
    let size = if is_narrow {
        characters.len()
    } else {
        size(characters)
    };
    let bytevector = Bytevector::new(margin + size);
    if is_narrow {
        narrow(characters, &bytevector.bytes()[margin..]);
    } else {
        encode_all(characters, &bytevector.bytes()[margin..]);
    }
    bytevector
}

/// Appends the low seven bits of each byte, as far as there is room, and counts those.
#[inline(always)]
pub fn push_ascii(text: &mut String, bytes: impl Iterator<Item = u8>) -> usize {
    text.reserve(64);
    // SAFETY: what is added is ASCII, and the length covers only what has been written.
    unsafe {
        let text = text.as_mut_vec();
        let room = text.spare_capacity_mut().iter_mut();
        let count = room
            .zip(bytes)
            .map(|(to, byte)| _ = to.write(byte & 0x7f))
            .fold(0, |n, ()| n + 1);
        text.set_len(text.len() + count);
        count
    }
}

/// The string for some valid UTF-8.
pub fn to_text(bytes: &[Cell<u8>]) -> Text {
    to_text_of_length(bytes, count(bytes, is_lead))
}

/// The string for valid UTF-8 that is known to hold `length` characters.
#[inline]
pub fn to_text_of_length(bytes: &[Cell<u8>], length: usize) -> Text {
    if length == bytes.len() {
        return Text::from_latin1(bytes);
    }
    decode_all(bytes, length).expect("the characters are whole")
}

/// The string for any bytes, or the index at which they are not UTF-8.
pub fn try_to_text(bytes: &[Cell<u8>]) -> Result<Text, usize> {
    if bytes
        .iter()
        .fold(0, |bits, byte| bits | byte.get())
        .is_ascii()
    {
        return Ok(to_text_of_length(bytes, bytes.len()));
    }
    decode_all(bytes, count(bytes, is_lead))
}

/// The string for bytes of which `length` start a character, or the index of the first fault.
fn decode_all(bytes: &[Cell<u8>], length: usize) -> Result<Text, usize> {
    let text = Text::new(length, '\0');
    let mut rest = bytes;
    for cell in text.cells() {
        let (character, size) = match rest {
            [only, ..] if only.get().is_ascii() => (only.get().into(), 1),
            [lead, last, ..] if (0xc2..0xe0).contains(&lead.get()) && !is_lead(last.get()) => {
                let code = u32::from(lead.get() & 0x1f) << 6 | u32::from(last.get() & 0x3f);
                (char::from_u32(code).unwrap_or_default(), 2)
            }
            _ => match decode(rest) {
                Some((char::REPLACEMENT_CHARACTER, size)) if size != 3 || rest[0].get() != 0xef => {
                    break;
                }
                Some(decoded) => decoded,
                None => break,
            },
        };
        cell.set(character);
        rest = &rest[size..];
    }
    if rest.is_empty() {
        Ok(text)
    } else {
        Err(bytes.len() - rest.len())
    }
}

fn is_lead(byte: u8) -> bool {
    byte & 0xc0 != 0x80
}

/// How many of the bytes pass a test.
#[inline]
pub fn count(bytes: &[Cell<u8>], test: impl Fn(u8) -> bool) -> usize {
    // A sum that fits a byte is vectorised sixteen wide.
    let count = |run: &[Cell<u8>]| run.iter().map(|b| u8::from(test(b.get()))).sum::<u8>();
    bytes.chunks(128).map(count).map(usize::from).sum()
}
