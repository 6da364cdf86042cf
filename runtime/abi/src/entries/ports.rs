//! Entries for ports, files and the process.

use super::Entry;

pub const ENTRIES: &[Entry] = &[];
