//! Ratnums and compnums in the heap. Each is a header and two fields, so one comparison tells it
//! from anything else. That is measurably quicker than the general views of [`crate::object`].

use hoist_abi::{Header, Kind, Tag, Value};

use crate::gc;

const fn header(kind: Kind) -> Value {
    Header { kind, length: 2 }.encode()
}

/// The two fields, if the value is of this kind.
#[inline(always)]
pub fn split(value: Value, kind: Kind) -> Option<[Value; 2]> {
    let words = value.address() as *const Value;
    // SAFETY: an object has at least one word, and this header is followed by two values.
    unsafe {
        (value.has_tag(Tag::Object) && words.read() == header(kind))
            .then(|| [words.add(1).read(), words.add(2).read()])
    }
}

#[inline(always)]
pub fn join(kind: Kind, first: Value, second: Value) -> Value {
    let words = gc::allocate(3);
    // SAFETY: the allocation has room for the three words.
    unsafe { (words.cast::<[Value; 3]>()).write([header(kind), first, second]) };
    Value::pointer(words as u64, Tag::Object)
}
