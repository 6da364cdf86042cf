//! The last passes, which leave only what the emitter can translate directly.

pub mod frames;
pub mod generic;
pub mod pack;
pub mod pairs;
pub mod switch;
pub mod unbox;
