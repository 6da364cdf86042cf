//! Finding the objects that the printer must label.

use std::hint::select_unpredictable;
use std::rc::Rc;

use hoist_abi::Tag;
use hoist_heap::object::{Floats, Pair, Record, RecordType, Vector, cars};
use hoist_heap::{Symbol, Value};
use rustc_hash::FxHashMap;

use crate::number;

/// The objects that need a label, each with its number once that has been printed.
pub type Labels = FxHashMap<Value, Option<usize>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    /// Enough objects to break every cycle.
    Cycles,
    /// Every object that is reached twice.
    All,
}

/// One of the values that are printed inside `value`.
#[inline(always)]
pub fn child(value: Value, index: usize) -> Option<Value> {
    if let Some(pair) = Pair::from_value(value) {
        [pair.car(), pair.cdr()].get(index).copied()
    } else if let Some(vector) = Vector::from_value(value) {
        (index < vector.len()).then(|| vector.get(index))
    } else if let Some(floats) = Floats::from_value(value) {
        number::flat::get(floats, index)
    } else {
        record_child(Record::from_value(value)?, index)
    }
}

/// The records of built-in libraries show no fields, but for the two parts of an error object.
#[inline(never)]
fn record_child(record: Record, index: usize) -> Option<Value> {
    if !is_opaque(record) {
        return record.fields().nth(index);
    }
    let wanted = ["message", "irritants"].get(index)?;
    let mut fields = field_names(record.record_type()).zip(record.fields());
    let found =
        is_error_object(record).then(|| fields.find(|field| *field.0.name() == **wanted))?;
    found.map(|field| field.1)
}

pub fn is_error_object(record: Record) -> bool {
    is_opaque(record) && *type_name(record.record_type().name()) == *"error-object"
}

/// The name of a syntax object that is an identifier.
pub fn identifier_name(value: Value) -> Option<Symbol> {
    let record = Record::from_value(value).filter(|&it| is_opaque(it))?;
    let name = Symbol::from_value(record.fields().next()?);
    name.filter(|_| *type_name(record.record_type().name()) == *"identifier")
}

fn is_opaque(record: Record) -> bool {
    record.record_type().is_opaque()
}

/// The name of a record type, without the angle brackets that custom puts around it.
pub fn type_name(name: Value) -> Rc<str> {
    let name = Symbol::from_value(name).map_or_else(|| "record".into(), Symbol::name);
    let inner = name.strip_prefix('<').and_then(|n| n.strip_suffix('>'));
    inner.map(Rc::from).unwrap_or(name)
}

pub fn field_names(record_type: RecordType) -> impl Iterator<Item = Symbol> {
    cars(record_type.field_names()).filter_map(Symbol::from_value)
}

#[inline]
fn has_children(value: Value) -> bool {
    value.has_tag(Tag::Pair) || value.is_pointer() && child(value, 0).is_some()
}

#[derive(Clone, Copy)]
struct Visit {
    object: Value,
    next_child: usize,
    depth: usize,
    ancestor: Value,
}

impl Visit {
    /// Goes on to a child, and gives false if that is the ancestor.
    #[inline(always)]
    fn descend(&mut self, child: Value) -> bool {
        let is_new = child != self.ancestor;
        (self.object, self.next_child, self.depth) = (child, 0, self.depth + 1);
        self.ancestor = select_unpredictable(self.depth.is_power_of_two(), child, self.ancestor);
        is_new
    }
}

/// Whether printing `root` without labels would never end.
///
/// This costs less than the printing, and needs no table. A walk that never ends goes down a path
/// that repeats itself, which Brent's method notices: each object is compared with its ancestor at
/// the last depth that was a power of two.
pub fn is_circular(root: Value) -> bool {
    let mut suspended = Vec::new();
    let mut visit = Visit {
        object: root,
        next_child: 0,
        depth: 1,
        ancestor: root,
    };
    loop {
        // Most of the work is to go along lists of atoms.
        while visit.next_child == 0
            && let Some(pair) = Pair::from_value(visit.object)
            && pair.cdr().has_tag(Tag::Pair)
            && !has_children(pair.car())
        {
            if !visit.descend(pair.cdr()) {
                return true;
            }
        }
        let Some(object) = child(visit.object, visit.next_child) else {
            match suspended.pop() {
                Some(parent) => visit = parent,
                None => return false,
            }
            continue;
        };
        visit.next_child += 1;
        if !has_children(object) {
            continue;
        }
        if child(visit.object, visit.next_child).is_some() {
            suspended.push(visit);
        }
        if !visit.descend(object) {
            return true;
        }
    }
}

/// The labels for `root`, from a walk in the printer's order that stops after `steps` values.
pub fn labels(root: Value, sharing: Sharing, steps: usize) -> Labels {
    let mut labels = Labels::default();
    let mut is_on_path = FxHashMap::default();
    is_on_path.insert(root, true);
    let mut path = vec![(root, 0)];
    for _ in 0..steps {
        let Some((parent, index)) = path.last_mut() else {
            break;
        };
        let Some(object) = child(*parent, *index) else {
            is_on_path.insert(*parent, false);
            path.pop();
            continue;
        };
        *index += 1;
        if !has_children(object) {
            continue;
        }
        match is_on_path.get(&object) {
            Some(false) if sharing == Sharing::Cycles => {}
            Some(_) => _ = labels.insert(object, None),
            None => {
                is_on_path.insert(object, true);
                path.push((object, 0));
            }
        }
    }
    labels
}
