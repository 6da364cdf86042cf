//! Text to syntax objects, and the messages for text that is no datum.

mod build;
mod cursor;
mod decode;
mod indentation;

use hoist_datum::number::describe_element;
use hoist_datum::parser::{Fault, Parser};
use hoist_datum::{Atom, Lexer, LexicalError, Mode, Token};

use self::build::SyntaxBuilder;
use self::cursor::Cursor;
pub use self::decode::{Decoded, decode};
use crate::diagnostic::{Diagnostic, Result};
use crate::source::{FileId, Span};
use crate::syntax::Syntax;

/// Past this many, further errors in a file are mostly echoes of the first.
const ERROR_LIMIT: usize = 10;

/// Reads the data of a file up to any error, and finds its errors.
/// A datum that contains itself is added to `cycles`.
pub fn read(
    source: &Decoded,
    file: FileId,
    mode: Mode,
    cycles: &mut Vec<Syntax>,
) -> (Vec<Syntax>, Vec<Diagnostic>) {
    let mut reader = Reader {
        source,
        cursor: Cursor::new(&source.text, Span::start_of(file)),
        parser: Parser::default(),
        builder: SyntaxBuilder { cycles },
        data: Vec::new(),
        sound: None,
        first_long_string: None,
        errors: Vec::new(),
    };
    if let Err(error) = reader.run(&mut Lexer::new(mode)) {
        reader.errors.push(error);
    }
    reader.data.truncate(reader.sound.unwrap_or(usize::MAX));
    (reader.data, reader.errors)
}

struct Reader<'a> {
    source: &'a Decoded,
    cursor: Cursor<'a>,
    parser: Parser<SyntaxBuilder<'a>>,
    builder: SyntaxBuilder<'a>,
    /// The finished top-level data.
    data: Vec<Syntax>,
    /// How many of them came before the first faulty token.
    sound: Option<usize>,
    /// The first string with a line break, which is suspect if the quotes do not pair up.
    first_long_string: Option<Span>,
    errors: Vec<Diagnostic>,
}

impl Reader<'_> {
    /// Goes on after a faulty token, and stops at a fault in the structure.
    fn run(&mut self, lexer: &mut Lexer) -> Result<()> {
        while self.errors.len() < ERROR_LIMIT {
            let mode = lexer.mode;
            let token = lexer.token(&mut self.cursor);
            let span = self.cursor.token_span();
            self.check_encoding(span)?;
            let token = token.or_else(|it| {
                self.lexical_error(&it, span)
                    .map(|()| Token::Atom(Atom::Null))
            })?;
            let is_end = matches!(token, Token::End);
            if let Token::Atom(Atom::String(text)) = token
                && self.first_long_string.is_none()
                && text.contains('\n')
            {
                self.first_long_string = Some(span).filter(|&span| self.has_line_break(span));
            }
            match self.parser.accept(&mut self.builder, token, span) {
                Ok(Some(datum)) => self.data.push(datum),
                Ok(None) if !is_end => {}
                Ok(None) => break,
                // A faulty token may well have swallowed the parenthesis.
                Err(_) if is_end && !self.errors.is_empty() => break,
                Err(fault) => return Err(self.explain(fault, span, mode)),
            }
        }
        Ok(())
    }

    /// `token` is where the fault showed.
    fn explain(&self, fault: Fault<Span>, token: Span, mode: Mode) -> Diagnostic {
        let text = &self.source.text;
        match fault {
            Fault::MisplacedDot => Diagnostic::error(
                token,
                "a dot belongs only before the last element of a list",
            ),
            Fault::EmptyTail(dot, _) | Fault::LongTail(dot) => {
                Diagnostic::error(dot, "exactly one datum must follow a dot")
            }
            Fault::Surplus(_) => {
                indentation::surplus(text, token, self.data.iter().map(|form| form.span))
            }
            Fault::Mismatch(opener, _) => {
                Diagnostic::error(token, "the closing bracket is of the wrong kind")
                    .label(opener, "it has to match this")
            }
            Fault::NothingFollows(prefix, _) => {
                Diagnostic::error(prefix, "a datum must follow this")
            }
            Fault::Unclosed(opener) => indentation::unclosed(text, opener, mode),
            Fault::UnknownLabel(label) => {
                Diagnostic::error(token, format!("`#{label}#` has no `#{label}=` before it"))
            }
            Fault::EmptyLabel(span, label) => {
                Diagnostic::error(span, format!("the label `#{label}=` stands for no datum"))
            }
            Fault::Misfit(span, element) => {
                let (name, expected) = (element.name(), describe_element(element));
                Diagnostic::error(
                    span,
                    format!("an element of `#{name}(…)` must be {expected}"),
                )
            }
        }
    }

    fn check_encoding(&self, span: Span) -> Result<()> {
        let faults = &self.source.faults;
        if faults.is_empty() || self.parser.is_in_comment() {
            return Ok(());
        }
        match faults.get(faults.partition_point(|&fault| fault < span.start)) {
            Some(&start) if start < span.end => {
                let end = start + char::REPLACEMENT_CHARACTER.len_utf8() as u32;
                let error = Diagnostic::error(Span { start, end, ..span }, "invalid UTF-8");
                let encoding = self.source.likely_encoding;
                Err(error.help(format!("the file is probably {encoding}: save it as UTF-8")))
            }
            _ => Ok(()),
        }
    }

    /// Records the error, or returns it if it reaches to the end of the file.
    fn lexical_error(&mut self, error: &LexicalError, span: Span) -> Result<()> {
        let opening = |span: Span, width| Span {
            end: span.start + width,
            ..span
        };
        let at = |span| Diagnostic::error(span, error.to_string());
        match (error, self.first_long_string) {
            (LexicalError::UnclosedString, Some(string)) => Err(at(opening(span, 1)).label(
                opening(string, 1),
                "this string goes on past its line, and may lack the closing quote",
            )),
            (LexicalError::UnclosedString | LexicalError::UnclosedSymbol, _) => {
                Err(at(opening(span, 1)))
            }
            (LexicalError::UnclosedComment, _) => Err(at(opening(span, 2))),
            _ => {
                let mut diagnostic = at(span);
                diagnostic.help.extend(error.help().map(String::from));
                self.errors.push(diagnostic);
                self.sound.get_or_insert(self.data.len());
                Ok(())
            }
        }
    }

    fn has_line_break(&self, span: Span) -> bool {
        self.source.text[span.start as usize..span.end as usize].contains('\n')
    }
}
