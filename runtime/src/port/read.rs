//! `read`: tokens to values in the heap, with a stack of its own for data of any depth.

use std::fmt::Display;

use hoist_abi::{Element, Kind, Value};
use hoist_datum::number::{Notation, describe_element};
use hoist_datum::{Bracket, Input, Lexer, Mode, Token};
use rustc_hash::FxHashMap;

use super::input::take_run;
use super::source::Source;
use super::state::Flags;
use crate::entry::Argument;
use crate::error::{Category, Error, Result};
use crate::global::Global;
use crate::number;
use crate::object::{Compound, Numbers, Pair, Text, Vector, cons, list};
use crate::symbol::Symbol;

/// Kept from call to call, so that reading a small datum allocates nothing outside the heap.
static READER: Global<Option<(Lexer, Parser)>> = Global::new(None);

entries! {
    "%read" fn read(port: Value, dialect: Mode) -> Value {
        let mut reader = READER.get();
        let (lexer, parser) =
            reader.get_or_insert_with(|| (Lexer::new(dialect), Parser::default()));
        Source::with(port, Flags::TEXTUAL, |source| {
            let port = source.port;
            lexer.mode = Mode {
                fold_case: dialect.fold_case != port.is(Flags::OTHER_CASE),
                r6rs: port.is(Flags::R6RS),
                notation: dialect.notation,
            };
            let outcome = datum(lexer, parser, source);
            parser.reset();
            port.set(Flags::OTHER_CASE, lexer.mode.fold_case != dialect.fold_case);
            port.set(Flags::R6RS, lexer.mode.r6rs);
            outcome
        })
    }
}

/// The syntax of the program's standard, by the number that `port/current.scm` gives it.
impl Argument for Mode {
    const EXPECTED: &'static str = "a dialect";
    fn from_value(value: Value) -> Option<Self> {
        let notations = [Notation::Modern, Notation::Classic, Notation::Revised];
        let notation = *notations.get(usize::from_value(value)?)?;
        Some(Self {
            fold_case: notation != Notation::Modern,
            r6rs: false,
            notation,
        })
    }
}

fn datum(lexer: &mut Lexer, parser: &mut Parser, source: &mut Source) -> Result<Value> {
    let mut input = Characters {
        source,
        size: 0,
        failure: None,
    };
    loop {
        let token = lexer.token(&mut input);
        if let Some(error) = input.failure {
            return Err(error);
        }
        let step = match token {
            Ok(Token::End) if parser.open.is_empty() => return Ok(input.source.take_end()),
            Ok(token) => parser.accept(token),
            Err(error) => Err(error.to_string()),
        };
        match step {
            Ok(None) => {}
            Ok(Some(value)) => return Ok(value),
            Err(problem) => return Err(syntax_error(input.source, problem)),
        }
    }
}

#[cold]
fn syntax_error(source: &Source, problem: String) -> Error {
    let message = match source.place() {
        Some(place) => format!("{place}: {problem}"),
        None => problem,
    };
    Error::new(message, &[]).in_category(Category::Read)
}

/// A port as the lexer sees it. The input seems to end where reading fails.
struct Characters<'a> {
    source: &'a mut Source,
    /// The size of the character that was peeked at last.
    size: usize,
    failure: Option<Error>,
}

impl Characters<'_> {
    #[inline(never)]
    fn peek_other(&mut self) -> Option<char> {
        if self.failure.is_some() {
            return None;
        }
        let peeked = self.source.peek_char();
        let (character, size) = peeked.map_err(|error| self.failure = Some(error)).ok()??;
        self.size = size;
        Some(character)
    }
}

impl Input for Characters<'_> {
    #[inline]
    fn peek(&mut self) -> Option<char> {
        match self.source.next_buffered() {
            Some(byte) if byte.is_ascii() => {
                self.size = 1;
                Some(byte.into())
            }
            _ => self.peek_other(),
        }
    }

    #[inline]
    fn advance(&mut self) {
        self.source.skip(self.size);
    }

    fn skip_line(&mut self) {
        let is_inside = |byte: u8| (byte != b'\n') & (byte != b'\r');
        while self.peek().is_some_and(|c| c != '\n' && c != '\r') {
            take_run(self.source, usize::MAX, is_inside);
        }
    }
}

/// A datum that has begun. Each `usize` is where its elements start among [`Parser::elements`].
#[derive(Clone, Copy)]
enum Open {
    List(Bracket, usize),
    /// A list that waits for the datum after its dot.
    Dot(Bracket, usize),
    /// A list whose last element is its tail.
    Dotted(Bracket, usize),
    Vector(usize),
    Numbers(Element, usize),
    Abbreviation(Symbol),
    Comment,
    Label(Placeholder),
}

/// What stands for a labelled datum inside itself: a box that is filled when the datum ends.
#[derive(Clone, Copy)]
struct Placeholder(Compound);

impl Placeholder {
    fn of(value: Value) -> Option<Self> {
        let object = Compound::from_value(value).filter(|object| object.kind() == Kind::Box);
        object.map(Self)
    }

    /// The datum that `value` stands for, or a placeholder that is still empty.
    fn resolve(mut value: Value) -> Value {
        while let Some(Self(object)) = Self::of(value)
            && object.get(0) != Value::UNBOUND
        {
            value = object.get(0);
        }
        value
    }
}

type Parsed<T> = std::result::Result<T, String>;

#[derive(Default)]
struct Parser {
    open: Vec<Open>,
    elements: Vec<Value>,
    labels: FxHashMap<u64, Placeholder>,
    /// The pairs and vectors made since the first label, which may hold placeholders.
    unresolved: Vec<Value>,
}

impl Parser {
    /// Forgets every value, and the room that a large datum needed.
    fn reset(&mut self) {
        if self.labels.is_empty() && self.open.capacity() + self.elements.capacity() < 4096 {
            self.open.clear();
            self.elements.clear();
        } else {
            *self = Self::default();
        }
    }

    /// Takes a token, and gives the outermost datum if the token ends it.
    #[inline]
    fn accept(&mut self, token: Token) -> Parsed<Option<Value>> {
        let start = self.elements.len();
        let value = match token {
            Token::Symbol(name) => Symbol::intern(name).into(),
            Token::Number(number) => number::to_value(&number),
            Token::String(text) => Text::from(text).into(),
            Token::Character(character) => character.into(),
            Token::Boolean(truth) => truth.into(),
            Token::Null => Value::NULL,
            Token::Close(bracket) => self.close(bracket)?,
            Token::Reference(label) => match self.labels.get(&label) {
                Some(placeholder) => Placeholder::resolve(placeholder.0.into()),
                None => return problem(format_args!("no datum has the label `#{label}=`")),
            },
            Token::Open(bracket) => return self.begin(Open::List(bracket, start)),
            Token::OpenVector => return self.begin(Open::Vector(start)),
            Token::OpenNumbers(element) => return self.begin(Open::Numbers(element, start)),
            Token::DatumComment => return self.begin(Open::Comment),
            Token::Abbreviation(name) => {
                return self.begin(Open::Abbreviation(Symbol::intern(name)));
            }
            Token::Label(label) => {
                let placeholder = Placeholder(Compound::new(Kind::Box, &[Value::UNBOUND]));
                self.labels.insert(label, placeholder);
                return self.begin(Open::Label(placeholder));
            }
            Token::Dot => {
                return match self.open.pop() {
                    Some(Open::List(bracket, first)) if first < start => {
                        self.begin(Open::Dot(bracket, first))
                    }
                    _ => problem("unexpected `.`"),
                };
            }
            Token::End => return problem("the input ends inside a datum"),
        };
        self.deliver(value)
    }

    fn begin(&mut self, open: Open) -> Parsed<Option<Value>> {
        self.open.push(open);
        Ok(None)
    }

    /// Gives a finished datum to the one that encloses it.
    #[inline]
    fn deliver(&mut self, mut value: Value) -> Parsed<Option<Value>> {
        while let Some(open) = self.open.last_mut() {
            match *open {
                Open::List(..) | Open::Vector(_) | Open::Numbers(..) => {}
                Open::Dot(bracket, start) => *open = Open::Dotted(bracket, start),
                Open::Dotted(..) => return problem("more than one datum follows a `.`"),
                Open::Comment => {
                    self.open.pop();
                    return Ok(None);
                }
                Open::Abbreviation(symbol) => {
                    self.open.pop();
                    let rest = self.note(list(&[value]));
                    value = cons(symbol.into(), rest);
                    continue;
                }
                Open::Label(Placeholder(object)) => {
                    if value == object.into() {
                        return problem("a label stands only for itself");
                    }
                    self.open.pop();
                    object.set(0, value);
                    continue;
                }
            }
            self.elements.push(value);
            return Ok(None);
        }
        self.unresolved.drain(..).for_each(fill_placeholders);
        Ok(Some(value))
    }

    fn close(&mut self, bracket: Bracket) -> Parsed<Value> {
        let (start, value) = match (self.open.pop(), bracket) {
            (Some(Open::List(opening, start)), _) if opening == bracket => {
                (start, self.list(start, Value::NULL))
            }
            (Some(Open::Dotted(opening, start)), _) if opening == bracket => {
                let tail = self.elements.pop().expect("a datum followed the dot");
                (start, self.list(start, tail))
            }
            (Some(Open::Vector(start)), Bracket::Round) => {
                let vector = Vector::from_slice(&self.elements[start..]);
                (start, self.note(vector.into()))
            }
            (Some(Open::Numbers(element, start)), Bracket::Round) => {
                (start, pack(element, &self.elements[start..])?)
            }
            (_, Bracket::Round) => return problem("unexpected `)`"),
            (_, Bracket::Square) => return problem("unexpected `]`"),
        };
        self.elements.truncate(start);
        Ok(value)
    }

    fn list(&mut self, start: usize, tail: Value) -> Value {
        (start..self.elements.len()).rfold(tail, |rest, index| {
            self.note(cons(self.elements[index], rest))
        })
    }

    fn note(&mut self, container: Value) -> Value {
        if !self.labels.is_empty() {
            self.unresolved.push(container);
        }
        container
    }
}

#[cold]
fn problem<T>(message: impl Display) -> Parsed<T> {
    Err(message.to_string())
}

fn fill_placeholders(container: Value) {
    if let Some(pair) = Pair::from_value(container) {
        pair.set_car(Placeholder::resolve(pair.car()));
        pair.set_cdr(Placeholder::resolve(pair.cdr()));
    } else if let Some(vector) = Vector::from_value(container) {
        for index in 0..vector.len() {
            vector.set(index, Placeholder::resolve(vector.get(index)));
        }
    }
}

fn pack(element: Element, values: &[Value]) -> Parsed<Value> {
    let numbers = Numbers::new(element, values.len());
    for (cells, &value) in numbers.bytes().chunks(element.size()).zip(values) {
        let Some(packed) = number::to_number(value).and_then(|number| number.pack(element)) else {
            let (name, expected) = (element.name(), describe_element(element));
            return problem(format_args!("an element of `#{name}(` must be {expected}"));
        };
        cells
            .iter()
            .zip(&*packed)
            .for_each(|(cell, &byte)| cell.set(byte));
    }
    Ok(numbers.into())
}
