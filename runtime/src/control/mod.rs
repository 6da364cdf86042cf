//! The Scheme stack: start-up, continuations and backtraces.
