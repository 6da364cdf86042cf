//! Mutable statics for a runtime that has one thread.

use std::cell::{RefCell, RefMut};

/// A `static` that may be mutated.
pub struct Global<T>(RefCell<T>);

// SAFETY: a compiled program never starts a second thread.
unsafe impl<T> Sync for Global<T> {}

impl<T> Global<T> {
    pub const fn new(value: T) -> Self {
        Self(RefCell::new(value))
    }

    pub fn get(&self) -> RefMut<'_, T> {
        self.0.borrow_mut()
    }

    /// For code that runs after a fatal error, which may have struck while the value was in use.
    pub fn try_get(&self) -> Option<RefMut<'_, T>> {
        self.0.try_borrow_mut().ok()
    }
}
