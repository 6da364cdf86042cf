//! The passes that fit first-order code to the values that it meets.

pub mod complex;
pub mod invariants;
pub mod split;
pub mod values;
pub mod version;
