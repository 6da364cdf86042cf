//! Entries for characters, strings and symbols.

use super::Entry;

pub const ENTRIES: &[Entry] = &[];
