//! What the editor can tell of an entry from its tokens.

use std::str::Chars;

use hoist_datum::{Atom, Input, Lexer, LexicalError, Mode, Token};

/// The forms whose bodies are indented by two columns, besides those that start with these words.
const BODY_FORMS: [&str; 9] = [
    "begin",
    "case",
    "do",
    "guard",
    "lambda",
    "parameterize",
    "syntax-rules",
    "unless",
    "when",
];
const BODY_PREFIXES: [&str; 6] = ["call-with-", "case-", "define", "fluid-", "let", "with-"];

/// A list that has not been closed.
struct Open {
    /// The offset of its parenthesis.
    at: usize,
    /// The offsets at which its first two elements start.
    elements: Vec<usize>,
    /// Whether a body follows, if the first element is a name.
    has_body: Option<bool>,
}

#[derive(Default)]
pub struct Shape {
    open: Vec<Open>,
    /// The offsets of the parentheses that match.
    pairs: Vec<(usize, usize)>,
    awaits_datum: bool,
    fault: Option<LexicalError>,
    has_surplus: bool,
}

/// The text as the lexer's input.
struct Cursor<'a> {
    rest: Chars<'a>,
    /// How much was left at the start of the current token.
    left: usize,
}

impl Input for Cursor<'_> {
    fn peek(&mut self) -> Option<char> {
        self.rest.clone().next()
    }

    fn advance(&mut self) {
        self.rest.next();
    }

    fn begin_token(&mut self) {
        self.left = self.rest.as_str().len();
    }
}

impl Shape {
    pub fn of(entry: &str, mode: Mode) -> Self {
        let (rest, left) = (entry.chars(), entry.len());
        let (mut lexer, mut cursor) = (Lexer::new(mode), Cursor { rest, left });
        let mut shape = Self::default();
        while !shape.has_surplus && shape.fault.is_none() {
            match lexer.token(&mut cursor) {
                Ok(Token::End) => break,
                Ok(token) => {
                    let last = entry.len() - cursor.rest.as_str().len() - 1;
                    shape.add(&token, entry.len() - cursor.left, last);
                }
                Err(fault) => shape.fault = Some(fault),
            }
        }
        shape
    }

    /// `first` and `last` are the offsets of the token's first and last bytes.
    fn add(&mut self, token: &Token<'_>, first: usize, last: usize) {
        let list = self.open.last_mut().filter(|it| it.elements.len() < 2);
        if let Some(list) = list.filter(|_| !self.awaits_datum) {
            if let (Token::Atom(Atom::Symbol(name)), []) = (token, &list.elements[..]) {
                let has_prefix = BODY_PREFIXES.iter().any(|it| name.starts_with(it));
                list.has_body = Some(has_prefix || BODY_FORMS.contains(name));
            }
            list.elements.push(first);
        }
        match token {
            Token::Open(_) | Token::OpenVector | Token::OpenNumbers(_) => self.open.push(Open {
                at: last,
                elements: Vec::new(),
                has_body: None,
            }),
            Token::Close(_) => match self.open.pop() {
                Some(open) => self.pairs.push((open.at, last)),
                None => self.has_surplus = true,
            },
            _ => {}
        }
        self.awaits_datum = matches!(
            token,
            Token::Abbreviation(_) | Token::DatumComment | Token::Label(_)
        );
    }

    /// Whether more text could complete the entry. One with any other fault is the session's to
    /// refuse.
    pub fn is_unfinished(&self) -> bool {
        use LexicalError::{UnclosedComment, UnclosedString, UnclosedSymbol};
        match &self.fault {
            Some(fault) => matches!(fault, UnclosedString | UnclosedSymbol | UnclosedComment),
            None => !self.has_surplus && (!self.open.is_empty() || self.awaits_datum),
        }
    }

    pub fn ends_in_string(&self) -> bool {
        matches!(self.fault, Some(LexicalError::UnclosedString))
    }

    /// The column at which the next line of `entry` starts. Its first line follows a prompt.
    pub fn indentation(&self, entry: &str, prompt: &str) -> usize {
        let column = |offset: usize| match entry[..offset].rsplit_once('\n') {
            Some((_, line)) => line.chars().count(),
            None => prompt.len() + entry[..offset].chars().count(),
        };
        let Some(list) = self.open.last().filter(|_| self.fault.is_none()) else {
            return 0;
        };
        match (list.has_body, &list.elements[..]) {
            (Some(true), _) => column(list.at) + 2,
            (Some(false), &[_, operand]) => column(operand),
            _ => column(list.at) + 1,
        }
    }

    /// The parenthesis that matches a closing one just before the cursor, or else the one at it.
    pub fn partner(&self, cursor: usize) -> Option<usize> {
        let opener = |at| self.pairs.iter().find(|it| it.1 == at).map(|it| it.0);
        let closer = || self.pairs.iter().find(|it| it.0 == cursor).map(|it| it.1);
        (cursor.checked_sub(1).and_then(opener))
            .or_else(|| opener(cursor))
            .or_else(closer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shape(entry: &str) -> Shape {
        Shape::of(entry, Mode::R7RS)
    }

    #[test]
    fn an_entry_goes_on_while_a_form_is_open() {
        for entry in ["(a", "#(1 (2)", "\"a)", "#| a", "'", "(#\\) ; )", "1 #;"] {
            assert!(shape(entry).is_unfinished(), "{entry}");
        }
        for entry in ["", "(a)", "'a", "#\\(", "\"(\" ; (", ") (", "(#bad"] {
            assert!(!shape(entry).is_unfinished(), "{entry}");
        }
    }

    #[test]
    fn a_line_is_indented_under_its_form() {
        for (entry, column) in [
            ("(define (f x)", 4),
            ("(define (f x)\n    (if 'λ", 8),
            ("(let ((a 1)", 8),
            ("(list", 3),
            ("#(1 2", 4),
            ("(display \"text", 0),
        ] {
            assert_eq!(shape(entry).indentation(entry, "> "), column, "{entry}");
        }
    }

    #[test]
    fn parentheses_in_strings_and_characters_have_no_partner() {
        let shape = shape("(a \")\" #\\( (b))");
        let partners = [0, 5, 14, 15].map(|cursor| shape.partner(cursor));
        assert_eq!(partners, [Some(14), None, Some(11), Some(0)]);
    }
}
