//! Entries for the heap, calls and errors.

use super::Entry;
use crate::Kinds;

pub const ENTRIES: &[Entry] = &[
    Entry::new("%make-vector", 2, Kinds::VECTOR),
    Entry::new("%make-record-type", 3, Kinds::OTHER),
    Entry::new("%take-error", 0, Kinds::VECTOR),
    Entry::pure("%eqv?", 2, Kinds::BOOLEAN),
];
