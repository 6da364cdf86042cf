//! `display` and `write`: values in the heap as the printer sees them.

use std::fmt::Write;
use std::mem;

use hoist_abi::{Kind, Tag};
use hoist_datum::print::{Data, Next, Printer, Shape};
use hoist_datum::{Mode, escape, is_plain_symbol};
use hoist_heap::object::{
    Compound, Floats, Numbers, Pair, Record, RecordType, Text, procedure_name,
};
use hoist_heap::{Global, Symbol, Value};

use super::output::write_char;
use super::sharing::{self, Labels, Sharing};
use super::sink::Sink;
use super::state::{Flags, Port};
use crate::data::evaluated::Template;
use crate::entry::Argument;
use crate::error::{Error, Result};
use crate::number;

/// About how many bytes the printer makes before it hands them to the port.
const BATCH: usize = 4096;
/// The most characters that [`describe`] shows.
const DESCRIPTION_LENGTH: usize = 200;

/// The text of the last printer, kept so that printing an atom needs no `malloc`.
static SPARE_TEXT: Global<String> = Global::new(String::new());

entries! {
    "%display" fn display(value: Value, port: Value) -> () {
        if let Some(text) = Text::from_value(value) {
            Sink::with(port, Flags::TEXTUAL, |sink| sink.put_chars(text.cells()))
        } else if let Some(character) = value.as_character() {
            write_char(character, port)
        } else {
            print(value, port, Style::Display, cycle_labels(value))
        }
    }

    "%write" fn write(value: Value, port: Value, dialect: Mode) -> () {
        print(value, port, Style::write(dialect), cycle_labels(value))
    }

    "%write-shared" fn write_shared(value: Value, port: Value, dialect: Mode) -> () {
        let labels = sharing::labels(value, Sharing::All, usize::MAX);
        print(value, port, Style::write(dialect), labels)
    }

    "%write-simple" fn write_simple(value: Value, port: Value, dialect: Mode) -> () {
        if sharing::is_circular(value) {
            return Err(Error::expected("data without cycles", value));
        }
        print(value, port, Style::write(dialect), Labels::default())
    }
}

fn cycle_labels(value: Value) -> Labels {
    if value.is_pointer() && sharing::is_circular(value) {
        sharing::labels(value, Sharing::Cycles, usize::MAX)
    } else {
        Labels::default()
    }
}

fn print(value: Value, port: Value, style: Style, labels: Labels) -> Result<()> {
    Sink::with(port, Flags::TEXTUAL, |sink| {
        let values = Values {
            style,
            labels,
            string_limit: usize::MAX,
        };
        if !value.is_pointer() && value != Value::NULL {
            // Setting up a printer would take longer than the whole of a symbol or a small number.
            let mut text = SPARE_TEXT.get();
            values.atom(value, &mut text);
            let outcome = sink.put_slice(text.as_bytes());
            text.clear();
            return outcome;
        }
        let mut printer = Printer::new(values, value, mem::take(&mut SPARE_TEXT.get()));
        loop {
            let is_done = printer.run(BATCH);
            sink.put_slice(printer.text.as_bytes())?;
            printer.text.clear();
            if is_done {
                printer.text.shrink_to(2 * BATCH);
                *SPARE_TEXT.get() = printer.text;
                return Ok(());
            }
        }
    })
}

/// The value as `write` shows it, cut short if it is huge.
pub fn describe(value: Value) -> String {
    let values = Values {
        style: Style::R7RS,
        labels: sharing::labels(value, Sharing::Cycles, 4 * DESCRIPTION_LENGTH),
        string_limit: DESCRIPTION_LENGTH,
    };
    let mut printer = Printer::new(values, value, String::new());
    printer.run(4 * (DESCRIPTION_LENGTH + 1));
    let mut text = printer.text;
    if let Some((end, _)) = text.char_indices().nth(DESCRIPTION_LENGTH) {
        text.replace_range(end.., " ...");
    }
    text
}

#[derive(Clone, Copy)]
enum Style {
    Display,
    /// With the test for a symbol that needs no vertical lines.
    Write(fn(&str, Mode) -> bool, Mode),
}

impl Style {
    const R7RS: Self = Self::Write(|name, _| escape::is_identifier(name), Mode::R7RS);

    /// The standards that fold case have no vertical lines, so they get as few as will read back.
    fn write(dialect: Mode) -> Self {
        if dialect.fold_case {
            Self::Write(is_plain_symbol, dialect)
        } else {
            Self::R7RS
        }
    }
}

struct Values {
    style: Style,
    labels: Labels,
    /// The most characters to show of one string.
    string_limit: usize,
}

impl Data for Values {
    type Datum = Value;

    #[inline]
    fn shape(&self, value: Value) -> Shape<Value> {
        match Pair::from_value(value) {
            Some(pair) => Shape::Pair(pair.car(), pair.cdr()),
            None if value == Value::NULL => Shape::Null,
            None if value.has_tag(Tag::Vector) => Shape::Vector,
            None if Record::from_value(value).is_some() => Shape::Other,
            None if Numbers::from_value(value).is_some() => Shape::Other,
            None => match Floats::from_value(value).map(Floats::record_type) {
                Some(Some(_)) => Shape::Other,
                Some(None) => Shape::Vector,
                None => Shape::Atom,
            },
        }
    }

    #[inline]
    fn element(&self, vector: Value, index: usize) -> Option<Value> {
        sharing::child(vector, index)
    }

    #[inline]
    fn atom(&self, value: Value, text: &mut String) {
        if let Some(symbol) = Symbol::from_value(value) {
            match (self.style, &*symbol.name()) {
                (Style::Write(is_bare, mode), name) if !is_bare(name, mode) => {
                    escape::quoted(name.chars(), '|', text);
                }
                (_, name) => text.push_str(name),
            }
        } else if number::is_number(value) {
            number::print(value, text);
        } else if let Some(string) = Text::from_value(value) {
            let characters = string.chars().take(self.string_limit);
            match self.style {
                Style::Display => text.extend(characters),
                Style::Write(..) => escape::quoted(characters, '"', text),
            }
        } else if let Some(character) = value.as_character() {
            match self.style {
                Style::Display => text.push(character),
                Style::Write(..) => escape::character(character, text),
            }
        } else {
            match value {
                Value::TRUE => text.push_str("#t"),
                Value::FALSE => text.push_str("#f"),
                _ => _ = write!(text, "#<{}>", unreadable(value)),
            }
        }
    }

    fn part(&self, value: Value, index: usize, text: &mut String) -> Next<Value> {
        match (Numbers::from_value(value), Record::from_value(value)) {
            (Some(numbers), _) => number_element(numbers, index, text),
            (_, Some(record)) => field(value, record.record_type(), index, text),
            _ => match Floats::from_value(value).and_then(Floats::record_type) {
                Some(record_type) => field(value, record_type, index, text),
                None => Next::End,
            },
        }
    }

    #[inline]
    fn label(&mut self, value: Value) -> Option<&mut Option<usize>> {
        self.labels.get_mut(&value)
    }
}

fn number_element(numbers: Numbers, index: usize, text: &mut String) -> Next<Value> {
    let element = numbers.element();
    if index == 0 {
        text.extend(["#", element.name(), "("]);
    }
    if index == numbers.len() {
        text.push(')');
        return Next::End;
    }
    if index > 0 {
        text.push(' ');
    }
    let slot = &numbers.bytes()[index * element.size()..][..element.size()];
    _ = write!(text, "{}", number::vector::unpack(element, slot));
    Next::Part
}

fn field(record: Value, record_type: RecordType, index: usize, text: &mut String) -> Next<Value> {
    let value = sharing::child(record, index);
    match value.filter(|_| Record::from_value(record).is_some_and(sharing::is_error_object)) {
        Some(message) if index == 0 => {
            text.push_str("#<error ");
            return Next::Datum(message);
        }
        Some(irritants) => return Next::Elements(irritants, '>'),
        None if index == 0 => {
            text.extend(["#<", &sharing::type_name(record_type.name())]);
            if let Some(name) = sharing::identifier_name(record) {
                text.extend([" ", &name.name()]);
            }
        }
        None => {}
    }
    let Some(value) = value else {
        text.push('>');
        return Next::End;
    };
    let name = sharing::field_names(record_type)
        .nth(index)
        .map(Symbol::name);
    text.extend([" ", name.as_deref().unwrap_or("?"), ": "]);
    Next::Datum(value)
}

/// What is shown between `#<` and `>` for a value that has no written form.
fn unreadable(value: Value) -> String {
    if value.has_tag(Tag::Procedure) {
        let evaluated = Template::of(value).map(|it| it.name().map(Symbol::name));
        return match (evaluated.as_ref()).map_or(procedure_name(value), Option::as_deref) {
            Some(name) => format!("procedure {name}"),
            None => "procedure".into(),
        };
    }
    if let Some(port) = Port::from_value(value) {
        let state = if port.is(Flags::OPEN) { "" } else { "closed " };
        let mut text = format!("{state}{} port", port.flags().adjectives());
        if let Some(file) = port.file() {
            text.push(' ');
            escape::quoted(file.get().name.chars(), '"', &mut text);
        }
        return text;
    }
    if let Some(record_type) = RecordType::from_value(value) {
        return format!("record-type {}", sharing::type_name(record_type.name()));
    }
    match Compound::from_value(value).map(|object| (object.kind(), object)) {
        Some((Kind::Values, object)) => format!("{} values", object.len()),
        _ if value == Value::EOF => "eof".into(),
        _ => "unspecified".into(),
    }
}
