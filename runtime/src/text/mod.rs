//! Characters, strings and symbols.
