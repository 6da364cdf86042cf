//! The expander as `eval` uses it.
