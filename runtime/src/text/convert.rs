//! Conversions between strings and symbols, lists, vectors and UTF-8.

use std::cell::Cell;

use hoist_heap::object::{Bytevector, Text, Vector, collect};
use hoist_heap::{Global, Symbol, Value};

use super::utf8;
use crate::data::list::elements;
use crate::data::range::{part, range};
use crate::entry::Argument;
use crate::error::{Error, Result};

/// Room for the name that is being looked up, kept so that a look-up allocates nothing.
static NAME: Global<String> = Global::new(String::new());

/// A new string of values that must all be characters.
fn text_of(items: impl ExactSizeIterator<Item = Value>) -> Result<Text> {
    let mut misfit = None;
    let length = items.len();
    let characters = items.map(|item| {
        item.as_character().unwrap_or_else(|| {
            std::hint::cold_path();
            misfit.get_or_insert(item);
            '\0'
        })
    });
    let text = Text::from_iter(length, characters);
    misfit.map_or(Ok(text), |item| Err(Error::expected(char::EXPECTED, item)))
}

entries! {
    "symbol->string" fn symbol_to_string(symbol: Symbol) -> Text {
        Ok(symbol.text())
    }

    "string->symbol" fn string_to_symbol(name: Text) -> Symbol {
        let mut buffer = NAME.get();
        buffer.clear();
        buffer.extend(name.chars());
        Ok(Symbol::intern(&buffer))
    }

    "%list->string" fn list_to_string(characters: Value) -> Text {
        text_of(elements(characters)?)
    }

    "%string" fn string(characters: Value) -> Text {
        list_to_string(characters)
    }

    "%string->list" fn string_to_list(text: Text, start: Value, end: Value) -> Value {
        Ok(collect(part(text.cells(), start, end)?.iter().map(Cell::get)))
    }

    "%vector->string" fn vector_to_string(vector: Vector, start: Value, end: Value) -> Text {
        text_of(range(vector.len(), start, end)?.map(|index| vector.get(index)))
    }

    "%string->vector" fn string_to_vector(text: Text, start: Value, end: Value) -> Vector {
        let cells = part(text.cells(), start, end)?;
        Ok(Vector::from_iter(cells.len(), cells.iter().map(|cell| cell.get().into())))
    }

    "%utf8->string" fn utf8_to_string(source: Bytevector, start: Value, end: Value) -> Text {
        let range = range(source.bytes().len(), start, end)?;
        utf8::try_to_text(&source.bytes()[range.clone()]).map_err(|offset| {
            let index = range.start + offset;
            Error::new(format!("invalid UTF-8 at index {index}"), &[source.into()])
        })
    }

    "%string->utf8" fn string_to_utf8(text: Text, start: Value, end: Value) -> Bytevector {
        Ok(utf8::to_bytevector(part(text.cells(), start, end)?, 0))
    }
}
