//! Entries for `eval`.

use super::Entry;

pub const ENTRIES: &[Entry] = &[];
