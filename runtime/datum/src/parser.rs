//! Tokens to data, for the compiler and for `read`. The parser keeps its own stack, so data may be
//! of any depth. A [`Builder`] decides what a datum is, and each caller words its own errors.

use std::collections::BTreeMap;
use std::vec::Drain;

use hoist_abi::Element;

use crate::lexer::{Atom, Bracket, Token};

/// Makes the data that the parser finds.
pub trait Builder {
    /// What is made.
    type Datum: Clone;
    /// Where a token or a datum is in the text.
    type Place: Copy;

    /// The place from the start of one to the end of another.
    fn join(first: Self::Place, last: Self::Place) -> Self::Place;

    /// A datum without parts.
    fn atom(&mut self, atom: Atom<'_>, place: Self::Place) -> Self::Datum;

    /// A list of at least one element, whose last pair has `tail` as its cdr.
    fn list(
        &mut self,
        elements: Drain<'_, Self::Datum>,
        tail: Self::Datum,
        place: Self::Place,
    ) -> Self::Datum;

    /// A vector.
    fn vector(&mut self, elements: Drain<'_, Self::Datum>, place: Self::Place) -> Self::Datum;

    /// A number vector, or else the place of an element that does not fit.
    fn numbers(
        &mut self,
        element: Element,
        elements: Drain<'_, Self::Datum>,
        place: Self::Place,
    ) -> Result<Self::Datum, Self::Place>;

    /// What stands for a labelled datum inside itself.
    fn placeholder(&mut self, place: Self::Place) -> Self::Datum;

    /// Says what a placeholder stands for. That may be another, but they never form a circle.
    fn fill(&mut self, placeholder: &Self::Datum, datum: &Self::Datum);

    /// The same datum, as it is met at another place.
    fn repeat(datum: &Self::Datum, place: Self::Place) -> Self::Datum;
}

/// The ways in which tokens can fail to be a datum. The token at fault is the latest one.
pub enum Fault<Place> {
    /// A dot that does not follow an element of a list.
    MisplacedDot,
    /// The list ends right after the dot at this place.
    EmptyTail(Place, Bracket),
    /// More than one datum follows the dot at this place.
    LongTail(Place),
    /// A closing bracket where nothing is open.
    Surplus(Bracket),
    /// A closing bracket of another kind than the opening one at this place.
    Mismatch(Place, Bracket),
    /// A closing bracket, or the end of the input, after the prefix at this place.
    NothingFollows(Place, Option<Bracket>),
    /// The input ends inside the outermost list or vector, which opens at this place.
    Unclosed(Place),
    /// A reference to a label that has not been seen.
    UnknownLabel(u64),
    /// The label at this place stands only for itself.
    EmptyLabel(Place, u64),
    /// The element at this place does not fit its number vector.
    Misfit(Place, Element),
}

/// A datum that has begun and not yet ended.
#[derive(Clone, Copy)]
struct Open<Place> {
    kind: Opener,
    place: Place,
    /// Where its elements start in [`Parser::elements`].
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
    /// The label as written, and its index in [`Parser::labelled`].
    Label(u64, usize),
}

enum Labelled<Datum> {
    /// The datum is still being read. It has a placeholder once it is referred to.
    Open(Option<Datum>),
    /// The datum was a reference to one that was still being read, at this index.
    Alias(usize),
    Closed(Datum),
}

/// The outermost datum, if a token has ended it.
pub type Parsed<B> = Result<Option<<B as Builder>::Datum>, Fault<<B as Builder>::Place>>;

/// What has been read of a datum.
pub struct Parser<B: Builder> {
    open: Vec<Open<B::Place>>,
    /// The elements of each open datum in turn.
    elements: Vec<B::Datum>,
    /// For each label, the index in `labelled` of its latest definition, which hides any earlier.
    labels: BTreeMap<u64, usize>,
    labelled: Vec<Labelled<B::Datum>>,
    open_comments: usize,
}

impl<B: Builder> Default for Parser<B> {
    fn default() -> Self {
        Self {
            open: Vec::new(),
            elements: Vec::new(),
            labels: BTreeMap::new(),
            labelled: Vec::new(),
            open_comments: 0,
        }
    }
}

impl<B: Builder> Parser<B> {
    /// Room for this many elements is kept from one datum to the next, so small ones need no more.
    const KEPT_ROOM: usize = 4096;

    /// Forgets all that has been read, and the room that a large datum needed.
    pub fn reset(&mut self) {
        if self.labelled.is_empty()
            && self.open.capacity() + self.elements.capacity() < Self::KEPT_ROOM
        {
            self.open.clear();
            self.elements.clear();
            self.open_comments = 0;
        } else {
            *self = Self::default();
        }
    }

    /// Whether no datum has begun.
    pub fn is_idle(&self) -> bool {
        self.open.is_empty()
    }

    /// Whether the next token is part of a datum that `#;` comments out.
    pub fn is_in_comment(&self) -> bool {
        self.open_comments > 0
    }

    /// Takes a token. After a fault, the parser must be reset before it is used again.
    #[inline]
    pub fn accept(&mut self, builder: &mut B, token: Token<'_>, place: B::Place) -> Parsed<B> {
        let datum = match token {
            Token::Atom(atom) => builder.atom(atom, place),
            Token::Close(bracket) => return self.close(builder, bracket, place),
            Token::Reference(label) => return self.refer(builder, label, place),
            Token::Open(bracket) => return self.begin(Opener::List(bracket), place),
            Token::OpenVector => return self.begin(Opener::Vector, place),
            Token::OpenNumbers(element) => return self.begin(Opener::Numbers(element), place),
            Token::Abbreviation(name) => return self.begin(Opener::Abbreviation(name), place),
            Token::DatumComment => {
                self.open_comments += 1;
                return self.begin(Opener::Comment, place);
            }
            Token::Label(label) => {
                let index = self.labelled.len();
                self.labels.insert(label, index);
                self.labelled.push(Labelled::Open(None));
                return self.begin(Opener::Label(label, index), place);
            }
            Token::Dot => {
                return match self.open.last() {
                    Some(&Open {
                        kind: Opener::List(_),
                        base,
                        ..
                    }) if base < self.elements.len() => self.begin(Opener::Dot, place),
                    _ => Err(Fault::MisplacedDot),
                };
            }
            Token::End => return self.end(),
        };
        self.deliver(builder, datum, place)
    }

    #[inline]
    fn begin(&mut self, kind: Opener, place: B::Place) -> Parsed<B> {
        let base = self.elements.len();
        self.open.push(Open { kind, place, base });
        Ok(None)
    }

    /// Hands a finished datum to the one that it is in. That is nearly always a list.
    #[inline(always)]
    fn deliver(&mut self, builder: &mut B, datum: B::Datum, last: B::Place) -> Parsed<B> {
        if self.open.last().is_some_and(|open| open.kind.is_bracket()) {
            self.elements.push(datum);
            return Ok(None);
        }
        self.apply_prefixes(builder, datum, last, None)
    }

    /// Hands a finished datum to the prefixes before it, and then to its list. If it is a
    /// placeholder, `awaited` is the index of the label that it stands for.
    fn apply_prefixes(
        &mut self,
        builder: &mut B,
        mut datum: B::Datum,
        last: B::Place,
        mut awaited: Option<usize>,
    ) -> Parsed<B> {
        while let Some(&Open { kind, place, base }) = self.open.last() {
            match kind {
                Opener::List(_) | Opener::Vector | Opener::Numbers(_) | Opener::Dot => {
                    self.elements.push(datum);
                    return Ok(None);
                }
                Opener::Comment => {
                    self.open_comments -= 1;
                    self.open.pop();
                    return Ok(None);
                }
                Opener::Abbreviation(name) => {
                    let whole = B::join(place, last);
                    let keyword = builder.atom(Atom::Symbol(name), place);
                    let null = builder.atom(Atom::Null, whole);
                    self.elements.extend([keyword, datum]);
                    datum = builder.list(self.elements.drain(base..), null, whole);
                    awaited = None;
                }
                Opener::Label(label, index) if awaited == Some(index) => {
                    return Err(Fault::EmptyLabel(place, label));
                }
                Opener::Label(_, index) => {
                    if let Labelled::Open(Some(placeholder)) = &self.labelled[index] {
                        builder.fill(placeholder, &datum);
                    }
                    self.labelled[index] =
                        awaited.map_or_else(|| Labelled::Closed(datum.clone()), Labelled::Alias);
                }
            }
            self.open.pop();
        }
        if !self.labelled.is_empty() {
            self.reset();
        }
        Ok(Some(datum))
    }

    fn close(&mut self, builder: &mut B, bracket: Bracket, closer: B::Place) -> Parsed<B> {
        let mut tail = None;
        if let Some(dot) = self.open.pop_if(|open| matches!(open.kind, Opener::Dot)) {
            match self.elements.len() - dot.base {
                0 => return Err(Fault::EmptyTail(dot.place, bracket)),
                1 => tail = self.elements.pop(),
                _ => return Err(Fault::LongTail(dot.place)),
            }
        }
        let open = self.open.pop().ok_or(Fault::Surplus(bracket))?;
        let place = B::join(open.place, closer);
        let elements = self.elements.drain(open.base..);
        let datum = match (open.kind, bracket) {
            (Opener::List(opening), _) if opening == bracket && elements.len() == 0 => {
                drop(elements);
                builder.atom(Atom::Null, place)
            }
            (Opener::List(opening), _) if opening == bracket => {
                let tail = tail.unwrap_or_else(|| builder.atom(Atom::Null, closer));
                builder.list(elements, tail, place)
            }
            (Opener::Vector, Bracket::Round) => builder.vector(elements, place),
            (Opener::Numbers(element), Bracket::Round) => builder
                .numbers(element, elements, place)
                .map_err(|misfit| Fault::Misfit(misfit, element))?,
            (kind, _) if kind.is_bracket() => return Err(Fault::Mismatch(open.place, bracket)),
            _ => return Err(Fault::NothingFollows(open.place, Some(bracket))),
        };
        self.deliver(builder, datum, closer)
    }

    fn refer(&mut self, builder: &mut B, label: u64, place: B::Place) -> Parsed<B> {
        let mut index = *self.labels.get(&label).ok_or(Fault::UnknownLabel(label))?;
        let (datum, awaited) = loop {
            match &mut self.labelled[index] {
                Labelled::Alias(other) => index = *other,
                Labelled::Closed(datum) => break (B::repeat(datum, place), None),
                Labelled::Open(placeholder) => {
                    let placeholder = placeholder.get_or_insert_with(|| builder.placeholder(place));
                    break (B::repeat(placeholder, place), Some(index));
                }
            }
        };
        self.apply_prefixes(builder, datum, place, awaited)
    }

    fn end(&self) -> Parsed<B> {
        let outermost = self.open.iter().find(|open| open.kind.is_bracket());
        match (outermost, self.open.last()) {
            (Some(list), _) => Err(Fault::Unclosed(list.place)),
            (None, Some(prefix)) => Err(Fault::NothingFollows(prefix.place, None)),
            (None, None) => Ok(None),
        }
    }
}

impl Opener {
    fn is_bracket(self) -> bool {
        matches!(self, Self::List(_) | Self::Vector | Self::Numbers(_))
    }
}
