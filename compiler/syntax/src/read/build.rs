//! Syntax objects as what the parser builds.

use std::vec::Drain;

use hoist_abi::Element;
use hoist_datum::Atom;
use hoist_datum::parser::Builder;

use crate::core::Datum;
use crate::source::Span;
use crate::syntax::{Node, Syntax};

/// A datum that contains itself is added to `cycles`, and refers to itself by its index there.
pub struct SyntaxBuilder<'a> {
    /// The table of such data.
    pub cycles: &'a mut Vec<Syntax>,
}

impl Builder for SyntaxBuilder<'_> {
    type Datum = Syntax;
    type Place = Span;

    fn join(first: Span, last: Span) -> Span {
        first.to(last)
    }

    #[inline]
    fn atom(&mut self, atom: Atom<'_>, span: Span) -> Syntax {
        let constant = match atom {
            Atom::Symbol(name) => return Syntax::symbol(name, span),
            Atom::Null => return Syntax::new(Node::Null, span),
            Atom::Boolean(truth) => Datum::Boolean(truth),
            Atom::Character(character) => Datum::Character(character),
            Atom::Number(number) => Datum::Number(number),
            Atom::String(text) => Datum::String(text.into()),
        };
        Syntax::constant(constant, span)
    }

    fn list(&mut self, elements: Drain<'_, Syntax>, tail: Syntax, span: Span) -> Syntax {
        Syntax::dotted(elements, tail, span)
    }

    fn vector(&mut self, elements: Drain<'_, Syntax>, span: Span) -> Syntax {
        Syntax::list(elements, span).into_vector()
    }

    fn numbers(
        &mut self,
        element: Element,
        elements: Drain<'_, Syntax>,
        span: Span,
    ) -> Result<Syntax, Span> {
        let mut bytes = Vec::new();
        for syntax in elements {
            let packed = match syntax.as_constant() {
                Some(Datum::Number(number)) => number.pack(element),
                _ => None,
            };
            bytes.extend_from_slice(&packed.ok_or(syntax.span)?);
        }
        Ok(Syntax::constant(Datum::Numbers(element, bytes), span))
    }

    fn placeholder(&mut self, span: Span) -> Syntax {
        self.cycles.push(Syntax::new(Node::Null, span));
        Syntax::new(Node::Cycle(self.cycles.len() - 1), span)
    }

    fn fill(&mut self, placeholder: &Syntax, datum: &Syntax) {
        if let Node::Cycle(index) = placeholder.node {
            self.cycles[index] = datum.clone();
        }
    }

    fn repeat(datum: &Syntax, span: Span) -> Syntax {
        Syntax::new(datum.node.clone(), span)
    }
}
