//! Defining the functions that `hoist_abi::entries` lists.

use hoist_abi::Value;

use crate::error::{Error, Result};

/// What an entry's parameter can be declared as. The conversion is the type check.
pub trait Argument: Sized {
    /// What the error message says was expected, such as "a string".
    const EXPECTED: &'static str;

    fn from_value(value: Value) -> Option<Self>;

    fn check(value: Value) -> Result<Self> {
        Self::from_value(value).ok_or_else(|| Error::expected(Self::EXPECTED, value))
    }
}

impl Argument for Value {
    const EXPECTED: &'static str = "a value";
    fn from_value(value: Value) -> Option<Self> {
        Some(value)
    }
}

impl Argument for bool {
    const EXPECTED: &'static str = "a value";
    fn from_value(value: Value) -> Option<Self> {
        Some(value.is_true())
    }
}

impl Argument for char {
    const EXPECTED: &'static str = "a character";
    fn from_value(value: Value) -> Option<Self> {
        value.as_character()
    }
}

impl Argument for i64 {
    const EXPECTED: &'static str = "a fixnum";
    fn from_value(value: Value) -> Option<Self> {
        value.as_fixnum()
    }
}

impl Argument for usize {
    const EXPECTED: &'static str = "a non-negative fixnum";
    fn from_value(value: Value) -> Option<Self> {
        value.as_fixnum()?.try_into().ok()
    }
}

/// Defines entries, each under its Scheme name:
///
/// ```text
/// entries! {
///     "%string-reverse" fn string_reverse(text: Text) -> Text { Ok(…) }
/// }
/// ```
///
/// Parameters are [`Argument`]s, and the body gives a [`Result`] of something that converts into
/// a value. An error's message is prefixed with the entry's name, less any leading `%`.
macro_rules! entries {
    (@letter $parameter:ident) => { "v" };
    ($($(#[$attribute:meta])* $name:literal
       fn $function:ident($($parameter:ident: $type:ty),* $(,)?) -> $result:ty $body:block)*) => {$(
        $(#[$attribute])*
        #[inline]
        pub fn $function($($parameter: $type),*) -> $crate::error::Result<$result> $body

        const _: () = {
            #[unsafe(export_name =
                concat!("hoist.", $name, ".", $(entries!(@letter $parameter)),*))]
            extern "C" fn entry($($parameter: hoist_abi::Value),*) -> hoist_abi::Value {
                #[inline]
                fn checked($($parameter: hoist_abi::Value),*) -> $crate::error::Result<$result> {
                    $function($(<$type as $crate::entry::Argument>::check($parameter)?),*)
                }
                checked($($parameter),*).map_or_else(|error| error.defer($name), Into::into)
            }
        };
    )*};
}
