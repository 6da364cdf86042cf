//! Characters to tokens.
//!
//! The lexer looks at most one character ahead, and only when the token could go on, so `read`
//! consumes nothing past a datum and does not wait for input after a closing parenthesis.

use hoist_abi::Element;

use crate::characters::{
    fold, is_blank, is_delimiter, is_ordinary, named, objection, parse_number, unescape,
};
use crate::error::LexicalError;
use crate::mode::Mode;
use crate::number::{Notation, Number, ParseError};

/// A source of characters.
pub trait Input {
    /// The next character, which stays unread.
    fn peek(&mut self) -> Option<char>;

    /// Consumes the character that `peek` has just returned.
    fn advance(&mut self);

    /// Consumes some or all of the next characters that are wanted, which only ASCII ones may be,
    /// and appends them to `text` if there is one. A source with a buffer can do that quickly.
    fn take_run(&mut self, _is_wanted: impl Fn(u8) -> bool, _text: Option<&mut String>) {}

    /// Makes the text that was consumed last unread again, and tells whether it could.
    fn put_back(&mut self, _text: &str) -> bool {
        false
    }

    /// Tells a source that keeps track of places that a token or a comment starts here.
    fn begin_token(&mut self) {}

    /// Consumes the rest of a line comment, but not the line end.
    fn skip_line(&mut self) {
        while self.peek().is_some_and(|c| c != '\n' && c != '\r') {
            self.advance();
        }
    }
}

impl Input for std::str::Chars<'_> {
    fn peek(&mut self) -> Option<char> {
        self.clone().next()
    }

    fn advance(&mut self) {
        self.next();
    }
}

/// A list must close with the shape that opened it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    /// `(` and `)`
    Round,
    /// `[` and `]`
    Square,
}

/// A datum that is a single token.
#[derive(Clone, Debug, PartialEq)]
pub enum Atom<'a> {
    /// The empty list, which is also written `#!null`.
    Null,
    /// `#t` or `#f`.
    Boolean(bool),
    /// Such as `#\a`.
    Character(char),
    /// A number of any kind.
    Number(Number),
    /// The contents, with escapes resolved.
    String(&'a str),
    /// The name, with escapes resolved and case folded as the mode asks.
    Symbol(&'a str),
}

/// A token. Its text, if it has any, is borrowed from the [`Lexer`].
#[derive(Clone, Debug, PartialEq)]
pub enum Token<'a> {
    /// The end of the input.
    End,
    /// The start of a list.
    Open(Bracket),
    /// The end of a list or a vector.
    Close(Bracket),
    /// `#(`
    OpenVector,
    /// `#u8(` and its kin.
    OpenNumbers(Element),
    /// The `.` before the tail of a list.
    Dot,
    /// `'` or one of its kin, as the name of the symbol that it stands for.
    Abbreviation(&'static str),
    /// `#;`
    DatumComment,
    /// `#0=`
    Label(u64),
    /// `#0#`
    Reference(u64),
    /// A whole datum.
    Atom(Atom<'a>),
}

type Lexed<T> = Result<T, LexicalError>;

/// Splits text into tokens. It holds no input: each call is given one.
pub struct Lexer {
    /// The dialect, as the directives so far have left it.
    pub mode: Mode,
    /// The text of the current token.
    text: String,
}

impl Lexer {
    /// A lexer that starts in this dialect.
    pub fn new(mode: Mode) -> Self {
        Self {
            mode,
            text: String::new(),
        }
    }

    /// Reads a token. After an error the whole of the faulty token has been consumed.
    #[inline]
    pub fn token(&mut self, input: &mut impl Input) -> Lexed<Token<'_>> {
        loop {
            input.take_run(|byte| byte == b' ' || byte == b'\n', None);
            input.begin_token();
            let Some(first) = take(input) else {
                return Ok(Token::End);
            };
            self.text.clear();
            return Ok(match first {
                ' ' | '\n' => continue,
                ';' => {
                    input.skip_line();
                    continue;
                }
                '(' => Token::Open(Bracket::Round),
                ')' => Token::Close(Bracket::Round),
                '[' => Token::Open(Bracket::Square),
                ']' => Token::Close(Bracket::Square),
                '\'' => Token::Abbreviation("quote"),
                '`' => Token::Abbreviation("quasiquote"),
                ',' if accept(input, '@') => Token::Abbreviation("unquote-splicing"),
                ',' => Token::Abbreviation("unquote"),
                '"' => Token::Atom(Atom::String(self.quoted(
                    input,
                    '"',
                    LexicalError::UnclosedString,
                )?)),
                '|' => Token::Atom(Atom::Symbol(self.quoted(
                    input,
                    '|',
                    LexicalError::UnclosedSymbol,
                )?)),
                '#' if accept(input, '"') => Token::Atom(Atom::String(self.raw_string(input)?)),
                '#' => match self.after_hash(input)? {
                    Some(token) => token,
                    None => continue,
                },
                _ if is_blank(first) => continue,
                _ => self.atom(input, first)?,
            });
        }
    }

    /// Tells whether all that it took is known to be ordinary.
    #[inline]
    fn until_delimiter(&mut self, input: &mut impl Input) -> bool {
        input.take_run(is_ordinary, Some(&mut self.text));
        let length = self.text.len();
        while let Some(character) = input.peek().filter(|&c| !is_delimiter(c)) {
            self.text.push(character);
            input.advance();
        }
        self.text.len() == length
    }

    /// A number, an identifier or a dot.
    fn atom(&mut self, input: &mut impl Input, first: char) -> Lexed<Token<'_>> {
        self.text.push(first);
        let is_plain = self.until_delimiter(input) && objection(first).is_none();
        if self.text == "." {
            return Ok(Token::Dot);
        }
        match parse_number(&self.text, self.mode.notation) {
            Ok(number) => return Ok(Token::Atom(Atom::Number(number))),
            Err(ParseError::NotANumber) => {}
            Err(error) => return Err(LexicalError::Number(self.text.clone(), error)),
        }
        if !is_plain && let Some(error) = self.text.chars().find_map(objection) {
            return Err(error);
        }
        if self.mode.fold_case {
            if self.text.is_ascii() {
                self.text.make_ascii_lowercase();
            } else {
                self.text = fold(&self.text);
            }
        }
        Ok(Token::Atom(Atom::Symbol(&self.text)))
    }

    /// What follows a `#`. Comments and directives give no token.
    fn after_hash(&mut self, input: &mut impl Input) -> Lexed<Option<Token<'static>>> {
        let token = if accept(input, '(') {
            Token::OpenVector
        } else if accept(input, '\'') {
            Token::Abbreviation("syntax")
        } else if accept(input, '`') {
            Token::Abbreviation("quasisyntax")
        } else if accept(input, ',') {
            let is_splicing = accept(input, '@');
            Token::Abbreviation(if is_splicing {
                "unsyntax-splicing"
            } else {
                "unsyntax"
            })
        } else if accept(input, ';') {
            Token::DatumComment
        } else if accept(input, '|') {
            return block_comment(input).map(|()| None);
        } else if accept(input, '!') {
            return self.directive(input);
        } else if accept(input, '\\') {
            self.text.extend(take(input));
            let is_whole = |c: char| is_delimiter(c) || self.is_older() && !c.is_alphabetic();
            if !self.text.starts_with(is_whole) {
                self.until_delimiter(input);
            }
            Token::Atom(Atom::Character(named(&self.text, self.mode)?))
        } else {
            self.text.push('#');
            match self.label(input) {
                Some(token) => token,
                None => self.hash_word(input)?,
            }
        };
        Ok(Some(token))
    }

    /// Before R6RS, a boolean and a character that is not a letter need no delimiter after them.
    fn is_older(&self) -> bool {
        self.mode.notation != Notation::Modern
    }

    fn label(&mut self, input: &mut impl Input) -> Option<Token<'static>> {
        while let Some(digit) = input.peek().filter(char::is_ascii_digit) {
            self.text.push(digit);
            input.advance();
        }
        let label = self.text[1..].parse().ok()?;
        if accept(input, '=') {
            Some(Token::Label(label))
        } else {
            accept(input, '#').then_some(Token::Reference(label))
        }
    }

    /// A boolean, a number with a prefix, or the start of a number vector.
    fn hash_word(&mut self, input: &mut impl Input) -> Lexed<Token<'static>> {
        let letter = input.peek().map(|letter| letter.to_ascii_lowercase());
        let boolean = letter.filter(|it| self.is_older() && self.text == "#" && "tf".contains(*it));
        if let Some(letter) = boolean {
            self.text.extend(take(input));
            // These go on to `#true`, `#false`, `#f32(` and `#f64(`.
            if !input.peek().is_some_and(|next| "rRaA36".contains(next)) {
                return Ok(Token::Atom(Atom::Boolean(letter == 't')));
            }
        }
        self.until_delimiter(input);
        let is = |word: &str| self.text[1..].eq_ignore_ascii_case(word);
        if is("t") || is("true") {
            return Ok(Token::Atom(Atom::Boolean(true)));
        }
        if is("f") || is("false") {
            return Ok(Token::Atom(Atom::Boolean(false)));
        }
        if let Some(element) = Element::ALL.into_iter().find(|element| is(element.name()))
            && accept(input, '(')
        {
            return Ok(Token::OpenNumbers(element));
        }
        if let Some(letter) = boolean
            && input.put_back(&self.text[2..])
        {
            return Ok(Token::Atom(Atom::Boolean(letter == 't')));
        }
        let error = match parse_number(&self.text, self.mode.notation) {
            Ok(number) => return Ok(Token::Atom(Atom::Number(number))),
            Err(error) => error,
        };
        let text = self.text.clone();
        Err(if is("lang") {
            input.skip_line();
            LexicalError::Lang
        } else if parse_number(&text, Notation::Classic).is_ok() {
            LexicalError::HashDigits(text)
        } else if parse_number(&text, Notation::Revised).is_ok() {
            LexicalError::RrrsSyntax(text)
        } else if text[1..].starts_with(|c: char| "bodxei".contains(c.to_ascii_lowercase())) {
            LexicalError::Number(text, error)
        } else {
            LexicalError::UnknownSyntax(text)
        })
    }

    /// What follows `#!`.
    fn directive(&mut self, input: &mut impl Input) -> Lexed<Option<Token<'static>>> {
        if matches!(input.peek(), Some('/' | ' ')) {
            input.skip_line();
            return Ok(None);
        }
        self.until_delimiter(input);
        let mut constant = None;
        match self.text.to_ascii_lowercase().as_str() {
            "fold-case" => self.mode.fold_case = true,
            "no-fold-case" => self.mode.fold_case = false,
            "r6rs" => self.mode.r6rs = true,
            "r7rs" => self.mode.r6rs = false,
            "true" => constant = Some(Token::Atom(Atom::Boolean(true))),
            "false" => constant = Some(Token::Atom(Atom::Boolean(false))),
            "null" => constant = Some(Token::Atom(Atom::Null)),
            _ => return Err(LexicalError::UnknownSyntax(format!("#!{}", self.text))),
        }
        if constant.is_some() && self.mode.notation != Notation::Revised {
            return Err(LexicalError::RrrsSyntax(format!("#!{}", self.text)));
        }
        Ok(constant)
    }

    /// The inside of a string or of a symbol between vertical lines. Only in a string does every
    /// line end become a newline.
    fn quoted(&mut self, input: &mut impl Input, end: char, unclosed: LexicalError) -> Lexed<&str> {
        let mut first_error = None;
        let is_plain = |byte: u8| byte.is_ascii() && !matches!(byte, b'\\' | b'\r' | b'"' | b'|');
        loop {
            input.take_run(is_plain, Some(&mut self.text));
            match take(input) {
                None => return Err(unclosed),
                Some('\\') => match escape(input) {
                    Ok(character) => self.text.extend(character),
                    Err(error) => first_error = first_error.or(Some(error)),
                },
                Some('\r') if end == '"' => {
                    accept(input, '\n');
                    self.text.push('\n');
                }
                Some(character) if character == end => {
                    return first_error.map_or(Ok(&self.text), Err);
                }
                Some(character) => self.text.push(character),
            }
        }
    }

    /// What follows `#"`: a delimiter and a quote, the text, and the delimiter between quotes.
    fn raw_string(&mut self, input: &mut impl Input) -> Lexed<&str> {
        let mut end = String::from('"');
        while end.len() == 1 || !end.ends_with('"') {
            end.push(take(input).ok_or(LexicalError::UnclosedString)?);
        }
        while !self.text.ends_with(&end) {
            self.text
                .push(take(input).ok_or(LexicalError::UnclosedString)?);
        }
        Ok(&self.text[..self.text.len() - end.len()])
    }
}

#[inline]
fn take(input: &mut impl Input) -> Option<char> {
    let character = input.peek()?;
    input.advance();
    Some(character)
}

#[inline]
fn accept(input: &mut impl Input, expected: char) -> bool {
    let found = input.peek() == Some(expected);
    if found {
        input.advance();
    }
    found
}

fn block_comment(input: &mut impl Input) -> Lexed<()> {
    let mut depth = 1_usize;
    while depth > 0 {
        match take(input).ok_or(LexicalError::UnclosedComment)? {
            '|' if accept(input, '#') => depth -= 1,
            '#' if accept(input, '|') => depth += 1,
            _ => {}
        }
    }
    Ok(())
}

/// What follows a backslash. A line continuation stands for no character.
fn escape(input: &mut impl Input) -> Lexed<Option<char>> {
    match input.peek() {
        None => Ok(None),
        Some(blank @ (' ' | '\t' | '\r' | '\n')) => {
            skip_indentation(input);
            // Not `||`: the line may end in both.
            if !(accept(input, '\r') | accept(input, '\n')) {
                return Err(LexicalError::UnknownEscape(blank));
            }
            skip_indentation(input);
            Ok(None)
        }
        Some(letter) => {
            input.advance();
            let character = match letter {
                'x' | 'X' => hex_escape(input).ok_or(LexicalError::MalformedHexEscape),
                '"' | '\\' | '|' => Ok(letter),
                _ => unescape(letter).ok_or(LexicalError::UnknownEscape(letter)),
            };
            character.map(Some)
        }
    }
}

fn skip_indentation(input: &mut impl Input) {
    while accept(input, ' ') || accept(input, '\t') {}
}

fn hex_escape(input: &mut impl Input) -> Option<char> {
    let mut value = None;
    while let Some(digit) = input.peek()?.to_digit(16) {
        input.advance();
        value = Some(value.unwrap_or(0_u32).saturating_mul(16) | digit);
    }
    accept(input, ';').then_some(char::from_u32(value?)?)
}
