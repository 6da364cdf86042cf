//! Entries for lists, vectors, bytevectors and equality.

use super::Entry;

pub const ENTRIES: &[Entry] = &[];
