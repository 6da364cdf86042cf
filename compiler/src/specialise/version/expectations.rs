//! What each track takes a number to be.

use hoist_abi::Kinds;

use super::guess::{Guess, Guesses};
use super::{Track, Versioner};
use crate::cps::{Arithmetic, Atom, Function, Generic, Let, Op, Program};

/// A larger function gets no second track.
const MAX_ALTERNATE_SIZE: usize = 400;

/// The guess about a variable that may be a fixnum or a float.
fn open_guess(program: &Program, guesses: &Guesses, atom: Atom) -> Option<Guess> {
    let is_open = (Kinds::FIXNUM | Kinds::FLONUM).is_within(program.kinds(atom));
    atom.as_var().filter(|_| is_open).map(|var| guesses.of[var])
}

/// The guess that a second track would turn round, if the function is worth one.
pub fn doubtful(program: &Program, guesses: &Guesses, function: &Function) -> Option<Guess> {
    // It takes an operation whose operands are both in doubt.
    let is_met = |wanted: &Guess| {
        let mut operations = function
            .lets()
            .filter(|binding| matches!(binding.op, Op::Generic(_)));
        operations.any(|binding| {
            binding
                .operands
                .iter()
                .all(|&atom| open_guess(program, guesses, atom) == Some(*wanted))
        })
    };
    let candidates = [
        Some(Guess::ProbablyFlonum),
        guesses.has_hidden_floats.then_some(Guess::Unknown),
    ];
    candidates
        .into_iter()
        .flatten()
        .find(is_met)
        .filter(|_| function.size() <= MAX_ALTERNATE_SIZE)
}

impl Versioner<'_> {
    pub(super) fn guess(&self, atom: Atom) -> Option<Guess> {
        open_guess(self.program, self.guesses, atom)
    }

    /// What a track expects an operand to be: a fixnum, a float, or neither.
    pub(super) fn expected(&self, atom: Atom, track: Track) -> Option<Kinds> {
        if let Some(&result) = atom
            .as_var()
            .and_then(|var| self.results.get(&(var, track)))
        {
            return result;
        }
        let Some(guess) = self.guess(atom) else {
            return Some(self.program.kinds(atom) & (Kinds::FIXNUM | Kinds::FLONUM))
                .filter(|kinds| !kinds.is_empty());
        };
        let is_float = matches!(guess, Guess::Flonum | Guess::ProbablyFlonum);
        let is_turned = track == Track::Second && Some(guess) == self.doubtful;
        Some(if is_float != is_turned {
            Kinds::FLONUM
        } else {
            Kinds::FIXNUM
        })
    }

    /// The type in which a track does a generic operation, unless it leaves it generic.
    pub(super) fn mode(&self, binding: &Let, track: Track) -> Option<Kinds> {
        let Op::Generic(generic) = binding.op else {
            return None;
        };
        let either = self.expected(binding.operands[0], track)?
            | self.expected(binding.operands[1], track)?;
        match generic {
            _ if track == Track::Generic => None,
            _ if either.overlaps(Kinds::FLONUM) => generic.suits_floats().then_some(Kinds::FLONUM),
            Generic::Arithmetic(Arithmetic::Divide) => None,
            _ => Some(Kinds::FIXNUM),
        }
    }

    pub(super) fn predict_results(&mut self) {
        for binding in self
            .original
            .lets()
            .filter(|binding| matches!(binding.op, Op::Generic(Generic::Arithmetic(_))))
        {
            for track in [Track::First, Track::Second] {
                let mode = self.mode(binding, track);
                // An exact quotient is often an integer, and a remainder of a bignum is small.
                let is_undecided = mode.is_none()
                    && self
                        .program
                        .kinds(binding.result.into())
                        .overlaps(Kinds::FIXNUM);
                if !is_undecided {
                    self.results.insert((binding.result, track), mode);
                }
            }
        }
    }

    /// The track to take when the operand is not what `track` expects.
    pub(super) fn fallback(&self, atom: Atom, track: Track) -> Track {
        let is_doubtful = self.doubtful.is_some() && self.guess(atom) == self.doubtful;
        if track == Track::First && is_doubtful {
            Track::Second
        } else {
            Track::Generic
        }
    }
}
