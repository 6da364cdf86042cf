//! Entries for ports, files and the process.

use super::Entry;
use crate::Kinds;

pub const ENTRIES: &[Entry] = &[Entry::new("%exit", 1, Kinds::NONE)];
