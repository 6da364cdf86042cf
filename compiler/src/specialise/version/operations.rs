//! Replaces one generic operation by tests of its operands and a machine operation.

use hoist_abi::Kinds;

use super::guess::Guess;
use super::{Track, Versioner};
use crate::cps::{Arithmetic, Atom, Block, Comparison, Exit, Generic, Let, Op, Test};

/// Fixnums up to this magnitude convert to floats exactly.
const EXACT_LIMIT: i64 = 1 << 53;

impl Versioner<'_> {
    pub(super) fn operation(&mut self, binding: &Let, mode: Kinds, block: Block, track: Track) {
        let Op::Generic(generic) = binding.op else {
            return;
        };
        let failure = self.version(block, Track::Generic);
        let mut operands = binding.operands.clone();
        for index in 0..2 {
            let (operand, other) = (binding.operands[index], binding.operands[1 - index]);
            let is_weak = |atom: Atom| {
                matches!(
                    self.guess(atom),
                    Some(Guess::ProbablyFlonum | Guess::Unknown)
                ) && atom
                    .as_var()
                    .is_some_and(|var| !self.results.contains_key(&(var, track)))
            };
            let takes_either = mode == Kinds::FLONUM
                && is_weak(operand)
                && !is_weak(other)
                && self.expected(other, track) == Some(Kinds::FLONUM);
            if takes_either {
                operands[index] = self.float_or_converted(operand, generic, index, failure);
                continue;
            }
            let expected = self
                .expected(operand, track)
                .expect("the mode follows from the operands");
            let fallback = self.version(block, self.fallback(operand, track));
            self.guard(Test::Is(expected), &[operand], true, fallback);
            // One test of each coordinate does for the tests of all the steps to an index.
            if mode == Kinds::FIXNUM
                && operand
                    .as_var()
                    .is_some_and(|var| self.regions.coordinates.contains(&var))
            {
                self.guard(Test::Small, &[operand], true, failure);
            }
            if expected != mode {
                operands[index] = self.converted(operand, generic, index, failure);
            }
        }
        let op = match (generic, mode) {
            (Generic::Compare(comparison), Kinds::FIXNUM) => Op::Test(Test::Fixnum(comparison)),
            (Generic::Compare(comparison), _) => Op::Test(Test::Flonum(comparison)),
            (Generic::Arithmetic(operation), Kinds::FIXNUM) => {
                self.guard(Test::Fits(operation), &operands, true, failure);
                Op::Fixnum(operation)
            }
            (Generic::Arithmetic(operation), _) => Op::Flonum(operation),
        };
        self.bind(binding.result, op, &operands, binding.site);
    }

    /// A fixnum as operand `index` of an operation on floats, where that gives the same result.
    fn converted(&mut self, fixnum: Atom, generic: Generic, index: usize, failure: Block) -> Atom {
        let mut require = |comparison, bound, outcome| {
            self.guard(
                Test::Fixnum(comparison),
                &[fixnum, Atom::fixnum(bound)],
                outcome,
                failure,
            );
        };
        match generic {
            Generic::Compare(_) => {
                require(Comparison::LessOrEqual, EXACT_LIMIT, true);
                require(Comparison::GreaterOrEqual, -EXACT_LIMIT, true);
            }
            Generic::Arithmetic(Arithmetic::Divide) if index == 1 => {
                require(Comparison::Equal, 0, false);
            }
            Generic::Arithmetic(_) => {}
        }
        let result = self.program.temporary();
        self.bind(result, Op::FixnumToFlonum, &[fixnum], None)
    }

    fn float_or_converted(
        &mut self,
        operand: Atom,
        generic: Generic,
        index: usize,
        failure: Block,
    ) -> Atom {
        let result = self.program.temporary();
        let other = self.new_block(Vec::new(), true);
        let join = self.new_block(vec![result], false);
        self.guard(Test::Is(Kinds::FLONUM), &[operand], true, other);
        self.end(Exit::jump_with(join, operand));
        self.block = other;
        self.guard(Test::Is(Kinds::FIXNUM), &[operand], true, failure);
        let converted = self.converted(operand, generic, index, failure);
        self.end(Exit::jump_with(join, converted));
        self.block = join;
        result.into()
    }
}
