//! Text to syntax objects. The reader keeps its own stack, so data may be of any depth.

mod cursor;
mod decode;
mod indentation;

use hoist_abi::Element;
use hoist_datum::number::describe_element;
use hoist_datum::{Bracket, Lexer, LexicalError, Mode, Token};
use rustc_hash::FxHashMap;

use self::cursor::Cursor;
pub use self::decode::{Decoded, decode};
use crate::core::Datum;
use crate::diagnostic::{Diagnostic, Result};
use crate::source::{FileId, Span};
use crate::syntax::{Node, Syntax};

/// Past this many, further errors in a file are mostly echoes of the first.
const ERROR_LIMIT: usize = 10;

/// Reads every datum of a file. A datum that contains itself is added to `cycles`.
pub fn read(
    source: &Decoded,
    file: FileId,
    mode: Mode,
    cycles: &mut Vec<Syntax>,
) -> std::result::Result<Vec<Syntax>, Vec<Diagnostic>> {
    let mut reader = Reader {
        source,
        cursor: Cursor::new(&source.text, Span::start_of(file)),
        open: Vec::new(),
        data: Vec::new(),
        labels: FxHashMap::default(),
        cycles,
        open_comments: 0,
        first_long_string: None,
        errors: Vec::new(),
    };
    if let Err(error) = reader.run(&mut Lexer::new(mode)) {
        reader.errors.push(error);
    }
    if reader.errors.is_empty() {
        Ok(reader.data)
    } else {
        Err(reader.errors)
    }
}

/// A datum that has begun and not yet ended.
struct Open {
    kind: Opener,
    span: Span,
    /// Where its elements start in [`Reader::data`].
    base: usize,
}

#[derive(Clone, Copy)]
enum Opener {
    List(Bracket),
    Vector,
    Numbers(Element),
    /// The part of a list after its dot.
    Dot,
    Abbreviation(&'static str),
    Comment,
    Label(u64),
}

enum Labelled {
    /// The datum is still being read. It has a place among the cycles once it is referred to.
    Open(Option<usize>),
    Closed(Syntax),
}

struct Reader<'a> {
    source: &'a Decoded,
    cursor: Cursor<'a>,
    open: Vec<Open>,
    /// The finished top-level data, and then the elements of each open one.
    data: Vec<Syntax>,
    labels: FxHashMap<u64, Labelled>,
    cycles: &'a mut Vec<Syntax>,
    open_comments: usize,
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
            match token {
                Ok(Token::End) => return self.end(mode),
                Ok(token) => self.accept(token, span)?,
                Err(error) => {
                    self.lexical_error(&error, span)?;
                    self.accept(Token::Null, span)?;
                }
            }
        }
        Ok(())
    }

    fn accept(&mut self, token: Token<'_>, span: Span) -> Result<()> {
        let constant = |datum| Syntax::constant(datum, span);
        let datum = match token {
            Token::Symbol(name) => Syntax::symbol(name, span),
            Token::Open(bracket) => return self.begin(Opener::List(bracket), span),
            Token::Close(bracket) => self.close(bracket, span)?,
            Token::OpenVector => return self.begin(Opener::Vector, span),
            Token::OpenNumbers(element) => return self.begin(Opener::Numbers(element), span),
            Token::Dot => return self.begin(Opener::Dot, span),
            Token::Abbreviation(name) => return self.begin(Opener::Abbreviation(name), span),
            Token::DatumComment => return self.begin(Opener::Comment, span),
            Token::Label(label) => return self.begin(Opener::Label(label), span),
            Token::Reference(label) => self.reference(label, span)?,
            Token::Null | Token::End => Syntax::new(Node::Null, span),
            Token::Boolean(value) => constant(Datum::Boolean(value)),
            Token::Character(character) => constant(Datum::Character(character)),
            Token::Number(number) => constant(Datum::Number(number)),
            Token::String(text) => {
                if self.first_long_string.is_none() && text.contains('\n') {
                    self.first_long_string = Some(span).filter(|&span| self.has_line_break(span));
                }
                constant(Datum::String(text.into()))
            }
        };
        self.finish(datum)
    }

    fn begin(&mut self, kind: Opener, span: Span) -> Result<()> {
        let base = self.data.len();
        match kind {
            Opener::Dot => {
                let in_list =
                    |open: &Open| matches!(open.kind, Opener::List(_)) && open.base < base;
                if !self.open.last().is_some_and(in_list) {
                    let message = "a dot belongs only before the last element of a list";
                    return Err(Diagnostic::error(span, message));
                }
            }
            Opener::Comment => self.open_comments += 1,
            Opener::Label(label) => {
                if let Some(Labelled::Open(_)) = self.labels.insert(label, Labelled::Open(None)) {
                    let message = format!("the label `#{label}=` is inside its own datum");
                    return Err(Diagnostic::error(span, message));
                }
            }
            _ => {}
        }
        self.open.push(Open { kind, span, base });
        Ok(())
    }

    /// Hands a complete datum to the prefixes before it, and then to its list.
    fn finish(&mut self, mut datum: Syntax) -> Result<()> {
        while let Some(&Open { kind, span, .. }) = self.open.last() {
            match kind {
                Opener::Abbreviation(name) => {
                    let whole = span.to(datum.span);
                    datum = Syntax::list([Syntax::symbol(name, span), datum].into_iter(), whole);
                }
                Opener::Label(label) => self.label(label, &datum, span)?,
                Opener::Comment => {
                    self.open_comments -= 1;
                    self.open.pop();
                    return Ok(());
                }
                _ => break,
            }
            self.open.pop();
        }
        if self.open.is_empty() {
            self.labels.clear();
        }
        self.data.push(datum);
        Ok(())
    }

    fn close(&mut self, bracket: Bracket, closer: Span) -> Result<Syntax> {
        let mut tail = Syntax::new(Node::Null, closer);
        if let Some(dot) = self.open.pop_if(|open| matches!(open.kind, Opener::Dot)) {
            if self.data.len() != dot.base + 1 {
                let message = "exactly one datum must follow a dot";
                return Err(Diagnostic::error(dot.span, message));
            }
            tail = self.data.swap_remove(dot.base);
        }
        let Some(open) = self.open.pop() else {
            let forms = self.data.iter().map(|form| form.span);
            return Err(indentation::surplus(&self.source.text, closer, forms));
        };
        let expected = match open.kind {
            Opener::List(bracket) => bracket,
            Opener::Vector | Opener::Numbers(_) => Bracket::Round,
            _ => return Err(nothing_follows(open.span)),
        };
        if bracket != expected {
            let error = Diagnostic::error(closer, "the closing bracket is of the wrong kind");
            return Err(error.label(open.span, "it has to match this"));
        }
        let span = open.span.to(closer);
        let elements = self.data.drain(open.base..);
        let node = match open.kind {
            Opener::Vector => Syntax::list(elements, span).into_vector().node,
            Opener::Numbers(element) => Syntax::constant(pack(element, elements)?, span).node,
            _ => Syntax::dotted(elements, tail, span).node,
        };
        Ok(Syntax::new(node, span))
    }

    fn label(&mut self, label: u64, datum: &Syntax, span: Span) -> Result<()> {
        let before = self.labels.insert(label, Labelled::Closed(datum.clone()));
        if let Some(Labelled::Open(Some(index))) = before {
            if matches!(datum.node, Node::Cycle(_)) {
                let message = format!("the label `#{label}=` stands for no datum");
                return Err(Diagnostic::error(span, message));
            }
            self.cycles[index] = datum.clone();
        }
        Ok(())
    }

    fn reference(&mut self, label: u64, span: Span) -> Result<Syntax> {
        let node = match self.labels.get_mut(&label) {
            Some(Labelled::Closed(datum)) => datum.node.clone(),
            Some(Labelled::Open(index)) => Node::Cycle(*index.get_or_insert_with(|| {
                self.cycles.push(Syntax::new(Node::Null, span));
                self.cycles.len() - 1
            })),
            None => {
                let message = format!("`#{label}#` has no `#{label}=` before it");
                return Err(Diagnostic::error(span, message));
            }
        };
        Ok(Syntax::new(node, span))
    }

    fn end(&self, mode: Mode) -> Result<()> {
        let is_list = |open: &&Open| {
            matches!(
                open.kind,
                Opener::List(_) | Opener::Vector | Opener::Numbers(_)
            )
        };
        match (self.open.iter().find(is_list), self.open.last()) {
            // A faulty token may well have swallowed the parenthesis.
            _ if !self.errors.is_empty() => Ok(()),
            (Some(list), _) => Err(indentation::unclosed(&self.source.text, list.span, mode)),
            (None, Some(prefix)) => Err(nothing_follows(prefix.span)),
            (None, None) => Ok(()),
        }
    }

    fn check_encoding(&self, span: Span) -> Result<()> {
        let faults = &self.source.faults;
        if faults.is_empty() || self.open_comments > 0 {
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
                Ok(())
            }
        }
    }

    fn has_line_break(&self, span: Span) -> bool {
        self.source.text[span.start as usize..span.end as usize].contains('\n')
    }
}

fn nothing_follows(prefix: Span) -> Diagnostic {
    Diagnostic::error(prefix, "a datum must follow this")
}

fn pack(element: Element, numbers: impl Iterator<Item = Syntax>) -> Result<Datum> {
    let mut bytes = Vec::new();
    for syntax in numbers {
        let packed = match syntax.as_constant() {
            Some(Datum::Number(number)) => number.pack(element),
            _ => None,
        };
        bytes.extend_from_slice(&packed.ok_or_else(|| {
            let (name, expected) = (element.name(), describe_element(element));
            let message = format!("an element of `#{name}(…)` must be {expected}");
            Diagnostic::error(syntax.span, message)
        })?);
    }
    Ok(Datum::Numbers(element, bytes))
}
