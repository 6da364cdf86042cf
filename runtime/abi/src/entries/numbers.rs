//! Entries for numbers and number vectors.

use super::Entry;

pub const ENTRIES: &[Entry] = &[];
