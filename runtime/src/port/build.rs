//! Values in the heap as what the parser builds, and the words in which `read` refuses its input.

use std::vec::Drain;

use hoist_abi::{Element, Kind};
use hoist_datum::Atom;
use hoist_datum::Bracket;
use hoist_datum::number::describe_element;
use hoist_datum::parser::{Builder, Fault};
use hoist_heap::object::{Compound, Pair, Text, Vector, cons};
use hoist_heap::{Symbol, Value};

use crate::number;

/// A placeholder is a box, which no datum can otherwise be.
#[derive(Default)]
pub struct ValueBuilder {
    /// Once there is a placeholder, the pairs and vectors made since, which may hold one.
    unresolved: Option<Vec<Value>>,
}

impl ValueBuilder {
    /// Puts data in place of their placeholders, when the outermost datum has ended.
    pub fn finish(self) {
        for container in self.unresolved.into_iter().flatten() {
            if let Some(pair) = Pair::from_value(container) {
                pair.set_car(resolve(pair.car()));
                pair.set_cdr(resolve(pair.cdr()));
            } else if let Some(vector) = Vector::from_value(container) {
                (0..vector.len()).for_each(|index| vector.set(index, resolve(vector.get(index))));
            }
        }
    }

    #[inline]
    fn note(&mut self, container: Value) -> Value {
        if let Some(unresolved) = &mut self.unresolved {
            unresolved.push(container);
        }
        container
    }
}

fn as_placeholder(value: Value) -> Option<Compound> {
    Compound::from_value(value).filter(|object| object.kind() == Kind::Box)
}

fn resolve(mut value: Value) -> Value {
    while let Some(placeholder) = as_placeholder(value) {
        value = placeholder.get(0);
    }
    value
}

impl Builder for ValueBuilder {
    type Datum = Value;
    type Place = ();

    fn join((): (), (): ()) {}

    #[inline(always)]
    fn atom(&mut self, atom: Atom<'_>, (): ()) -> Value {
        match atom {
            Atom::Symbol(name) => Symbol::intern(name).into(),
            Atom::Number(number) => number::to_value(&number),
            Atom::String(text) => Text::from(text).into(),
            Atom::Character(character) => character.into(),
            Atom::Boolean(truth) => truth.into(),
            Atom::Null => Value::NULL,
        }
    }

    fn list(&mut self, elements: Drain<'_, Value>, tail: Value, (): ()) -> Value {
        let items = elements.as_slice().iter();
        items.rfold(tail, |rest, &first| self.note(cons(first, rest)))
    }

    fn vector(&mut self, elements: Drain<'_, Value>, (): ()) -> Value {
        self.note(Vector::from_slice(elements.as_slice()).into())
    }

    fn numbers(&mut self, element: Element, items: Drain<'_, Value>, (): ()) -> Result<Value, ()> {
        let numbers = number::vector::from_items(element, items);
        numbers.map(Value::from).map_err(drop)
    }

    fn placeholder(&mut self, (): ()) -> Value {
        self.unresolved.get_or_insert_default();
        Compound::new(Kind::Box, &[Value::FALSE]).into()
    }

    fn fill(&mut self, placeholder: &Value, datum: &Value) {
        if let Some(placeholder) = as_placeholder(*placeholder) {
            placeholder.set(0, *datum);
        }
    }

    fn repeat(datum: &Value, (): ()) -> Value {
        *datum
    }
}

/// The message for a fault.
#[cold]
pub fn explain(fault: Fault<()>) -> String {
    match fault {
        Fault::MisplacedDot => "unexpected `.`".into(),
        Fault::LongTail(()) => "more than one datum follows a `.`".into(),
        Fault::EmptyTail((), bracket)
        | Fault::Surplus(bracket)
        | Fault::Mismatch((), bracket)
        | Fault::NothingFollows((), Some(bracket)) => match bracket {
            Bracket::Round => "unexpected `)`".into(),
            Bracket::Square => "unexpected `]`".into(),
        },
        Fault::NothingFollows((), None) | Fault::Unclosed(()) => {
            "the input ends inside a datum".into()
        }
        Fault::UnknownLabel(label) => format!("no datum has the label `#{label}=`"),
        Fault::EmptyLabel(..) => "a label stands only for itself".into(),
        Fault::Misfit((), element) => {
            let (name, expected) = (element.name(), describe_element(element));
            format!("an element of `#{name}(` must be {expected}")
        }
    }
}
