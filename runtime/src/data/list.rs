//! Walking and copying lists, any of which may turn out to be dotted or circular.

use hoist_heap::Value;
use hoist_heap::object::{Pair, collect};

use crate::entry::Argument;
use crate::error::{Error, Result, check_room};

/// Most lists end before the search for a cycle has moved its landmark once.
const FIRST_INTERVAL: usize = 256;

/// The cars of a chain of pairs that has been counted.
#[derive(Clone)]
pub struct Elements {
    rest: Value,
    remaining: usize,
}

impl Iterator for Elements {
    type Item = Value;

    #[inline]
    fn next(&mut self) -> Option<Value> {
        let pair = Pair::from_value(self.rest)?;
        self.rest = pair.cdr();
        self.remaining -= 1;
        Some(pair.car())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl ExactSizeIterator for Elements {}

/// The elements of a chain of pairs and its last cdr, or `None` if the chain is circular.
///
/// This is Brent's method: a cycle leads back to a landmark, which moves at ever longer intervals.
#[inline]
fn measure(chain: Value) -> Option<(Elements, Value)> {
    let (mut rest, mut landmark) = (chain, chain);
    let (mut count, mut next_move) = (0_usize, FIRST_INTERVAL);
    while let Some(pair) = Pair::from_value(rest) {
        rest = pair.cdr();
        count += 1;
        if rest == landmark {
            return None;
        }
        if count == next_move {
            std::hint::cold_path();
            (landmark, next_move) = (rest, 2 * count);
        }
    }
    let elements = Elements {
        rest: chain,
        remaining: count,
    };
    Some((elements, rest))
}

/// The elements of a proper list.
#[inline]
pub fn elements(list: Value) -> Result<Elements> {
    match measure(list) {
        Some((elements, Value::NULL)) => Ok(elements),
        _ => Err(Error::expected("a proper list", list)),
    }
}

/// The elements of a proper list, all of which must be of one type.
#[inline]
pub fn elements_of<T: Argument>(list: Value) -> Result<impl Iterator<Item = T> + Clone> {
    let elements = elements(list)?;
    for element in elements.clone() {
        T::check(element)?;
    }
    Ok(elements.filter_map(T::from_value))
}

/// New pairs that hold `items` and end in `tail`.
fn prepend(mut items: Elements, tail: Value) -> Value {
    let Some(first) = items.next() else {
        return tail;
    };
    let head = Pair::new(first, tail);
    items.fold(head, |last, item| {
        let next = Pair::new(item, tail);
        last.set_cdr(next.into());
        next
    });
    head.into()
}

entries! {
    "%make-list" fn make_list(length: usize, fill: Value) -> Value {
        check_room(length, 2 * size_of::<Value>())?;
        Ok(collect(std::iter::repeat_n(fill, length)))
    }

    /// What `unquote-splicing` expands to.
    "%append" fn append(front: Value, back: Value) -> Value {
        let front = elements(front).map_err(|error| error.in_operation("unquote-splicing"))?;
        Ok(prepend(front, back))
    }

    "%list-copy" fn list_copy(chain: Value) -> Value {
        let (items, tail) =
            measure(chain).ok_or_else(|| Error::new("cannot copy a circular list", &[chain]))?;
        Ok(prepend(items, tail))
    }
}
