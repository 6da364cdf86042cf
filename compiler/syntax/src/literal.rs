//! Quoted data. They stay syntax objects while the program is expanded, and lose their spans and
//! marks all at once at the end, which keeps sharing and cycles across separate quotations.

use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;

use crate::core::{Datum, Literal, Name};
use crate::symbol::Symbol;
use crate::syntax::{Address, Node, Syntax};

#[derive(Default)]
pub struct Quotations {
    pub data: PrimaryMap<Literal, Syntax>,
    known: FxHashMap<Address, Literal>,
}

impl Quotations {
    pub fn add(&mut self, datum: &Syntax) -> Literal {
        let mut push = || self.data.push(datum.clone());
        match datum.address() {
            Some(address) => *self.known.entry(address).or_insert_with(push),
            None => push(),
        }
    }

    /// The program's table of literals, in which every quotation keeps its number.
    pub fn finish(self, cycles: &[Syntax]) -> PrimaryMap<Literal, Datum> {
        let mut builder = Builder {
            table: self.data.values().map(|_| Datum::Null).collect(),
            known: self.known,
            names: FxHashMap::default(),
            unfilled: self.data.iter().collect(),
            cycles,
        };
        while let Some((literal, syntax)) = builder.unfilled.pop() {
            builder.table[literal] = builder.datum(syntax);
        }
        builder.table
    }
}

/// The datum that a reference to a label stands for; any other datum is itself.
pub fn follow_cycle<'a>(mut syntax: &'a Syntax, cycles: &'a [Syntax]) -> &'a Syntax {
    while let Node::Cycle(index) = syntax.node {
        syntax = &cycles[index];
    }
    syntax
}

struct Builder<'a> {
    table: PrimaryMap<Literal, Datum>,
    known: FxHashMap<Address, Literal>,
    names: FxHashMap<Symbol, Name>,
    unfilled: Vec<(Literal, &'a Syntax)>,
    cycles: &'a [Syntax],
}

impl<'a> Builder<'a> {
    fn datum(&mut self, syntax: &'a Syntax) -> Datum {
        match &follow_cycle(syntax, self.cycles).node {
            Node::Null => Datum::Null,
            Node::Identifier(identifier) => {
                let name = self.names.entry(identifier.symbol);
                Datum::Symbol(Name::clone(
                    name.or_insert_with(|| identifier.symbol.as_str().into()),
                ))
            }
            Node::Constant(datum) => Datum::clone(datum),
            Node::Pair(pair) => Datum::Pair(self.reserve(&pair.first), self.reserve(&pair.rest)),
            Node::Vector(list) => Datum::Vector(list.iter().map(|it| self.reserve(it)).collect()),
            Node::Cycle(_) | Node::Foreign(_) => unreachable!("only `eval` has foreign objects"),
        }
    }

    fn reserve(&mut self, syntax: &'a Syntax) -> Literal {
        // The table of cycles may hold the only pointer to a datum that is met many times.
        let may_recur = syntax.is_shared() || matches!(syntax.node, Node::Cycle(_));
        let syntax = follow_cycle(syntax, self.cycles);
        let mut push = || {
            let literal = self.table.push(Datum::Null);
            self.unfilled.push((literal, syntax));
            literal
        };
        match syntax.address().filter(|_| may_recur) {
            Some(address) => *self.known.entry(address).or_insert_with(push),
            None => push(),
        }
    }
}
