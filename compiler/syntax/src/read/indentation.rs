//! Finds the likely place of an unbalanced parenthesis from the way the text is indented.
//!
//! A list that lacks its closing parenthesis takes its parent's, the parent takes the
//! grandparent's, and so on, so only the outermost list is left open. But the first list in that
//! chain holds a line that starts no further right than the list does.

use hoist_datum::{Atom, Lexer, LexicalError, Mode, Token};

use super::cursor::Cursor;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

/// A list, and the first token in it that is indented as if it were outside.
#[derive(Clone, Copy)]
struct Suspect {
    opener: Span,
    outsider: Span,
}

struct List {
    opener: Place,
    /// Whether it has a body, which people indent by the line and not by the parenthesis.
    has_body: Option<bool>,
    own: Option<Suspect>,
    /// The suspect in the last element, which may have taken this list's parenthesis.
    inherited: Option<Suspect>,
}

#[derive(Clone, Copy, Default)]
struct Position {
    column: usize,
    /// The column of the first token on the line.
    indentation: usize,
}

#[derive(Clone, Copy)]
struct Place {
    span: Span,
    position: Position,
}

/// Explains why the text ends inside the top-level list that `outermost` opens.
pub fn unclosed(text: &str, outermost: Span, mode: Mode) -> Diagnostic {
    let message = "this parenthesis is never closed";
    match find_suspect(text, outermost, mode) {
        Some(Suspect { opener, outsider }) => Diagnostic::error(opener, message).label(
            outsider,
            "by its indentation, the form was meant to end before this",
        ),
        None => Diagnostic::error(outermost, message).note("the file ends inside this form"),
    }
}

fn find_suspect(text: &str, outermost: Span, mode: Mode) -> Option<Suspect> {
    let mut cursor = Cursor::new(text, outermost);
    let mut lexer = Lexer::new(mode);
    let mut lists: Vec<List> = Vec::new();
    let mut position = Position::default();
    let mut measured = 0;
    loop {
        let token = lexer.token(&mut cursor);
        let span = cursor.token_span();
        let starts_line = position.advance(&text[measured..span.start as usize]);
        measured = span.start as usize;
        match (&token, lists.last_mut()) {
            (Ok(Token::End), list) => return list.and_then(|it| it.inherited.or(it.own)),
            (Ok(Token::Close(_)), _) => {
                let closed = lists.pop()?;
                lists.last_mut()?.inherited = closed.inherited.or(closed.own);
            }
            (_, Some(list)) => {
                let inherited = list.inherited.take();
                let has_body = *list.has_body.get_or_insert(opens_body(&token));
                let opener = list.opener.position;
                let margin = if has_body {
                    opener.indentation
                } else {
                    opener.column
                };
                if starts_line && position.column <= margin {
                    let own = *list.own.get_or_insert(Suspect {
                        opener: list.opener.span,
                        outsider: span,
                    });
                    // Some styles let operands start left of their list, but never of its line.
                    if position.column <= opener.indentation {
                        return inherited.or(Some(own));
                    }
                }
            }
            _ => {}
        }
        if let Ok(Token::Open(_) | Token::OpenVector | Token::OpenNumbers(_)) = token {
            lists.push(List {
                opener: Place { span, position },
                has_body: None,
                own: None,
                inherited: None,
            });
        }
    }
}

fn opens_body(first: &Result<Token<'_>, LexicalError>) -> bool {
    const KEYWORDS: [&str; 7] = ["begin", "case", "cond", "do", "lambda", "let", "when"];
    matches!(first, Ok(Token::Atom(Atom::Symbol(name))) if KEYWORDS.iter().any(|it| name.starts_with(it)))
}

impl Position {
    /// Moves over `text`, and tells whether only blanks precede the new position on its line.
    fn advance(&mut self, text: &str) -> bool {
        let new_line = text.rsplit_once('\n').map(|(_, line)| line);
        if new_line.is_some() {
            self.column = 0;
        }
        for character in new_line.unwrap_or(text).chars() {
            self.column += if character == '\t' {
                8 - self.column % 8
            } else {
                1
            };
        }
        let starts_line = new_line.is_some_and(|line| line.trim().is_empty());
        if starts_line {
            self.indentation = self.column;
        }
        starts_line
    }
}

/// Explains a closing parenthesis that has no partner, given the top-level forms before it.
pub fn surplus(
    text: &str,
    closer: Span,
    forms: impl DoubleEndedIterator<Item = Span>,
) -> Diagnostic {
    let error = Diagnostic::error(closer, "this parenthesis closes nothing");
    let is_in_margin = |form: &Span| form.start == 0 || text[..form.start as usize].ends_with('\n');
    let mut forms = forms.rev().enumerate();
    match forms.find(|(_, form)| is_in_margin(form)) {
        Some((1.., form)) => {
            let start = text.floor_char_boundary(form.end as usize - 1) as u32;
            error.label(
                Span { start, ..form },
                "the top-level form already ends here",
            )
        }
        _ => error,
    }
}
