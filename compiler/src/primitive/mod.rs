//! The operations that the compiler knows by name.

use hoist_syntax::core::Name;

/// Every name that `(hoist builtin)` exports besides the special forms.
pub fn names() -> Vec<Name> {
    Vec::new()
}
