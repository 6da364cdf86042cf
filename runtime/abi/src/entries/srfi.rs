//! Entries for hash tables, weak references, character sets, flonums, dates and custom ports.

use super::Entry;
use crate::Kinds;

pub const ENTRIES: &[Entry] = &[
    Entry::pure("%equal-hash", 1, Kinds::FIXNUM),
    Entry::pure("%string-hash", 3, Kinds::FIXNUM),
    Entry::pure("%loose-hash", 1, Kinds::FIXNUM),
    Entry::new("%identity", 1, Kinds::FIXNUM),
    Entry::new("%make-weak-vector", 2, Kinds::VECTOR),
    Entry::new("%make-weak-entry", 3, Kinds::VECTOR),
    Entry::new("%weak-ref", 2, Kinds::ANY),
    Entry::new("%take-resurrected", 1, Kinds::ANY),
    Entry::new("%reference-barrier", 1, Kinds::UNSPECIFIED),
    Entry::new("%unicode-bounds", 1, Kinds::VECTOR),
    Entry::pure("%char-titlecase", 1, Kinds::CHARACTER),
    Entry::pure("%grapheme-class", 1, Kinds::FIXNUM),
    Entry::new("%case-variants", 1, Kinds::STRING),
    Entry::new("%make-probe", 2, Kinds::BYTEVECTOR),
    Entry::new("%sift", 4, Kinds::FIXNUM.or(Kinds::FALSE)),
    Entry::new("%flscale", 2, Kinds::FLONUM),
    Entry::new("%flbessel", 3, Kinds::FLONUM),
    Entry::new("%read-clock", 1, Kinds::PAIR),
    Entry::new("%local-zone", 1, Kinds::PAIR),
    Entry::new("%make-custom-port", 4, Kinds::PORT),
    Entry::new("%unread-size", 1, Kinds::FIXNUM),
    Entry::new("%feed-port", 2, Kinds::UNSPECIFIED),
    Entry::new("%drop-input", 1, Kinds::UNSPECIFIED),
    Entry::new("%empty-outbox", 1, Kinds::BYTEVECTOR),
    Entry::new("%port-position", 1, Kinds::FIXNUM.or(Kinds::FALSE)),
    Entry::new("%set-port-position!", 2, Kinds::BOOLEAN),
    Entry::new("%file-port?", 1, Kinds::BOOLEAN),
];
