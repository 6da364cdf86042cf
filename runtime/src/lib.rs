//! The runtime of a compiled program: the collector, continuations, numbers, text and ports.
//!
//! Runtime code allocates but never collects and never calls Scheme. So a [`hoist_abi::Value`]
//! stays valid until the entry that received it returns, and must not be kept any longer.

#[macro_use]
mod entry;
#[macro_use]
mod image;

mod allocator;
mod control;
mod data;
mod error;
mod eval;
mod gc;
mod global;
mod memory;
mod number;
mod object;
mod port;
mod process;
mod start;
mod symbol;
mod text;
