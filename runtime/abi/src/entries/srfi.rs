//! Entries for hash tables and character sets.

use super::Entry;
use crate::Kinds;

pub const ENTRIES: &[Entry] = &[
    Entry::pure("%equal-hash", 1, Kinds::FIXNUM),
    Entry::pure("%string-hash", 3, Kinds::FIXNUM),
    Entry::new("%unicode-bounds", 1, Kinds::VECTOR),
    Entry::pure("%char-titlecase", 1, Kinds::CHARACTER),
];
