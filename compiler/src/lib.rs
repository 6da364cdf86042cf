//! The compiler proper: from core forms to an object file.
//!
//! This interface is internal to hoist and changes between versions.

pub mod pipeline;
pub mod primitive;
