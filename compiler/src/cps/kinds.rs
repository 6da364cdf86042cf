//! Names for sets of types.

use hoist_abi::{Element, Kinds};

/// The types that have a name in listings, which is also that of their predicate.
pub fn named_kinds() -> impl Iterator<Item = (String, Kinds)> {
    let simple = [
        ("number", Kinds::NUMBER),
        ("exact-integer", Kinds::EXACT_INTEGER),
        ("boolean", Kinds::BOOLEAN),
        ("null", Kinds::NULL),
        ("eof-object", Kinds::EOF),
        ("char", Kinds::CHARACTER),
        ("symbol", Kinds::SYMBOL),
        ("pair", Kinds::PAIR),
        ("vector", Kinds::VECTOR),
        ("string", Kinds::STRING),
        ("procedure", Kinds::PROCEDURE),
        ("bytevector", Kinds::BYTEVECTOR),
        ("%false", Kinds::FALSE),
        ("%fixnum", Kinds::FIXNUM),
        ("%flonum", Kinds::FLONUM),
        ("%bignum", Kinds::BIGNUM),
        ("%ratnum", Kinds::RATNUM),
        ("%compnum", Kinds::COMPNUM),
        ("%any-record", Kinds::RECORD),
        ("%port", Kinds::PORT),
        ("%values", Kinds::VALUES),
    ];
    let packed = Element::ALL[1..].iter().map(|&element| {
        let name = format!("%{}vector", element.name());
        (name, Kinds::number_vector(element))
    });
    let simple = simple.into_iter();
    simple
        .map(|(name, kinds)| (name.to_owned(), kinds))
        .chain(packed)
}
