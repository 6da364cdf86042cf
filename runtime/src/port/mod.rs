//! Ports, `read` and `write`.
