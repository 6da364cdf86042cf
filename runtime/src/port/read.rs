//! `read`: feeds a port to the lexer, and its tokens to the parser.

use std::cell::Cell;

use hoist_datum::number::Notation;
use hoist_datum::parser::Parser;
use hoist_datum::{Input, Lexer, Mode, Token};
use hoist_heap::{Global, Value};

use super::build::{ValueBuilder, explain};
use super::input::take_run;
use super::source::Source;
use super::state::Flags;
use crate::entry::Argument;
use crate::error::{Category, Error, Result};
use crate::text::utf8::push_ascii;

/// Kept from call to call, so that reading a small datum allocates nothing outside the heap.
struct Reader(Lexer, Parser<ValueBuilder>);

// SAFETY: the parser forgets its values before each call returns.
unsafe impl Send for Reader {}

static READER: Global<Option<Reader>> = Global::new(None);

entries! {
    "%read" fn read(port: Value, dialect: Mode) -> Value {
        let mut reader = READER.get();
        let Reader(lexer, parser) =
            reader.get_or_insert_with(|| Reader(Lexer::new(dialect), Parser::default()));
        Source::with(port, Flags::TEXTUAL, |source| {
            let port = source.port;
            lexer.mode = Mode {
                fold_case: dialect.fold_case != port.is(Flags::OTHER_CASE),
                r6rs: port.is(Flags::R6RS),
                notation: dialect.notation,
            };
            let outcome = datum(lexer, parser, source);
            parser.reset();
            if source.is_stalled {
                return Ok(Value::EOF);
            }
            port.set(Flags::OTHER_CASE, lexer.mode.fold_case != dialect.fold_case);
            port.set(Flags::R6RS, lexer.mode.r6rs);
            outcome
        })
    }
}

/// The syntax of the program's standard, by the number that `number.sld` gives it.
impl Argument for Mode {
    const EXPECTED: &'static str = "a dialect";
    fn from_value(value: Value) -> Option<Self> {
        let notation = Notation::from_value(value)?;
        Some(Self {
            fold_case: notation != Notation::Modern,
            r6rs: false,
            notation,
        })
    }
}

fn datum(
    lexer: &mut Lexer,
    parser: &mut Parser<ValueBuilder>,
    source: &mut Source,
) -> Result<Value> {
    let mut input = Characters {
        source,
        size: 0,
        failure: None,
    };
    let mut builder = ValueBuilder::default();
    loop {
        let token = lexer.token(&mut input);
        if let Some(error) = input.failure {
            return Err(error);
        }
        let step = match token {
            Ok(Token::End) if parser.is_idle() => return Ok(input.source.take_end()),
            Ok(token) => parser.accept(&mut builder, token, ()).map_err(explain),
            Err(error) => Err(error.to_string()),
        };
        match step {
            Ok(None) => {}
            Ok(Some(value)) => {
                builder.finish();
                return Ok(value);
            }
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

    #[inline(always)]
    fn take_run(&mut self, is_wanted: impl Fn(u8) -> bool, text: Option<&mut String>) {
        let bytes = self.source.buffered();
        let run = bytes.iter().map(Cell::get).take_while(|&it| is_wanted(it));
        self.source.skip(match text {
            Some(text) => push_ascii(text, run),
            None => run.count(),
        });
    }

    fn put_back(&mut self, text: &str) -> bool {
        self.source.put_back(text.as_bytes())
    }

    fn skip_line(&mut self) {
        let is_inside = |byte: u8| (byte != b'\n') & (byte != b'\r');
        while self.peek().is_some_and(|c| c != '\n' && c != '\r') {
            take_run(self.source, usize::MAX, is_inside);
        }
    }
}
