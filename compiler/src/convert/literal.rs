//! Converts quoted data, which may be long, deep and cyclic, to static objects.

use hoist_abi::Value;
use hoist_datum::{Number, Real};
use hoist_syntax::core::{Datum, Literal};
use hoist_syntax::source::Span;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::Converter;
use crate::cps::{Atom, Constants, Object, ObjectId};

impl Converter<'_> {
    pub(super) fn literal(&mut self, literal: Literal, span: Span) -> Atom {
        let is_mutable = self.source.mutable_literals && !self.sources.is_built_in(span);
        let mut unfilled = Vec::new();
        let atom = self.node(literal, is_mutable, &mut unfilled);
        while let Some((id, literal)) = unfilled.pop() {
            let datum = &self.source.literals[literal];
            let mut node = |part: &Literal| self.node(*part, is_mutable, &mut unfilled);
            self.program.constants.objects[id] = match datum {
                Datum::Pair(car, cdr) => Object::Pair([node(car), node(cdr)]),
                Datum::Vector(elements) => Object::Vector(elements.iter().map(node).collect()),
                _ => continue,
            };
        }
        atom
    }

    /// The atom for one node. A pair or a vector is left empty, and noted in `unfilled`.
    fn node(
        &mut self,
        literal: Literal,
        is_mutable: bool,
        unfilled: &mut Vec<(ObjectId, Literal)>,
    ) -> Atom {
        if let Some(atom) = self.literals[literal] {
            return atom;
        }
        let constants = &mut self.program.constants;
        let object = match &self.source.literals[literal] {
            Datum::Null => return Atom::NULL,
            Datum::Unspecified => return Atom::UNSPECIFIED,
            Datum::Boolean(truth) => return Atom::boolean(*truth),
            Datum::Character(character) => return Atom::Immediate((*character).into()),
            Datum::Symbol(name) => return constants.symbol(name),
            Datum::Number(Number::Real(number)) => return real(constants, number),
            Datum::Number(Number::Complex(parts)) => {
                let parts = [real(constants, &parts.0), real(constants, &parts.1)];
                return constants.add(Object::Compnum(parts));
            }
            Datum::String(text) => Object::String(text.clone()),
            Datum::Numbers(element, bytes) => Object::Numbers(*element, bytes.clone()),
            Datum::Pair(..) | Datum::Vector(_) => Object::Vector(Vec::new()),
        };
        let id = constants.objects.push(object);
        constants.is_mutable[id] = is_mutable;
        unfilled.push((id, literal));
        *self.literals[literal].insert(Atom::Object(id))
    }
}

fn real(constants: &mut Constants, number: &Real) -> Atom {
    match number {
        Real::Small(small) => match Value::try_fixnum(*small) {
            Some(fixnum) => Atom::Immediate(fixnum),
            None => integer(constants, &(*small).into()),
        },
        Real::Big(big) => integer(constants, big),
        Real::Ratio(ratio) => {
            let parts = [ratio.numer(), ratio.denom()].map(|part| integer(constants, part));
            constants.add(Object::Ratnum(parts))
        }
        Real::Float(float) => Atom::flonum(*float),
    }
}

fn integer(constants: &mut Constants, number: &BigInt) -> Atom {
    match number.to_i64().and_then(Value::try_fixnum) {
        Some(fixnum) => Atom::Immediate(fixnum),
        None => constants.add(Object::Bignum(number.clone())),
    }
}
