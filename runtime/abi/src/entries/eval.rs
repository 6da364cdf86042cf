//! Entries for `eval`.

use super::Entry;
use crate::Kinds;

pub const ENTRIES: &[Entry] = &[
    Entry::new("%environment", 2, Kinds::PAIR),
    Entry::new("%eval", 3, Kinds::LIST),
];
