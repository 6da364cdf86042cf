//! The heap.

use std::cell::Cell;

use hoist_abi::Value;
use hoist_abi::layout::MAX_LENGTH;
use hoist_abi::memory::{YOUNG_END, YOUNG_START};

/// Room for an object, which the caller must fill before the entry returns.
pub fn allocate(words: usize) -> *mut Value {
    vec![Value::FALSE; words].leak().as_mut_ptr()
}

/// Ends the program if no object can have this many elements.
pub fn check_length(length: usize) {
    assert!(length <= MAX_LENGTH as usize);
}

pub fn is_young(value: Value) -> bool {
    value.is_pointer() && (YOUNG_START..YOUNG_END).contains(&value.0)
}

pub fn is_immutable(_object: Value) -> bool {
    false
}

/// Writes a field of an existing object, with the write barrier.
pub fn store(slot: &Cell<Value>, value: Value) {
    slot.set(value);
}

/// The write barrier for many fields of one object.
pub fn remember_all(_slots: &[Cell<Value>]) {}

/// Runs `build` with everything that it allocates immutable and immortal. Those objects may refer
/// only to one another. Gives `None` if the area for such data is full.
pub fn frozen<T>(build: impl FnOnce() -> T) -> Option<T> {
    Some(build())
}

/// An object that never moves, and lives at least until this handle is dropped.
pub struct Pinned<T>(T);

impl<T: Copy + Into<Value>> Pinned<T> {
    /// `build` allocates exactly one object, and returns it.
    pub fn new(build: impl FnOnce() -> T) -> Self {
        Self(build())
    }

    pub fn get(&self) -> T {
        self.0
    }
}

/// Calls `finalise(token)` after the collection that finds `object` dead. It must not allocate.
pub fn watch(_object: Value, _finalise: fn(usize), _token: usize) {}

/// Asks for a full collection at the next safepoint.
pub fn request_full() {}
