//! Mutable statics for a runtime that has one thread.

use std::cell::{RefCell, RefMut};
use std::ops::Deref;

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

/// A `static` of cells, for state that assembly code or the fault handler also uses.
#[repr(transparent)]
pub struct Shared<T>(pub T);

// SAFETY: as for `Global`.
unsafe impl<T> Sync for Shared<T> {}

impl<T> Deref for Shared<T> {
    type Target = T;
    fn deref(&self) -> &T {
        &self.0
    }
}
