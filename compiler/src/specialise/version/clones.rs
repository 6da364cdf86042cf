//! Makes copies of functions for calls whose arguments have passed a test of type.
//!
//! Nothing marks a copy as special. Every call of it is guarded, so inference finds its parameters
//! to be fixnums or floats, and a recursion stays inside it with no tests.

use cranelift_entity::SecondaryMap;
use hoist_abi::Kinds;

use super::guess::{Guess, Guesses};
use super::regions::doubted;
use crate::cps::census::Census;
use crate::cps::copy::copy;
use crate::cps::{FunctionId, Program, Var};

const MAX_SIZE: usize = 300;

#[derive(Clone)]
pub struct Specialised {
    pub function: FunctionId,
    /// The indexes of the arguments that must pass a test, with their kinds.
    pub guards: Vec<(usize, Kinds)>,
}

pub type Clones = SecondaryMap<FunctionId, Option<Specialised>>;

pub fn clone_functions(program: &mut Program, census: &Census, guesses: &mut Guesses) -> Clones {
    let mut clones = Clones::new();
    for &id in census.order.iter().filter(|&&id| !census.uses[id].escapes) {
        let function = &program.functions[id];
        let doubted = doubted(function);
        let guard = |(index, &parameter): (usize, &Var)| {
            let kinds = match guesses.of[parameter] {
                Guess::Fixnum => Kinds::FIXNUM,
                Guess::Flonum => Kinds::FLONUM,
                _ => return None,
            };
            (!doubted.contains(&parameter)).then_some((index, kinds))
        };
        let counter = |(index, &parameter): (usize, &Var)| {
            (program.variables[parameter].kinds == Kinds::EXACT_INTEGER)
                .then_some((index, Kinds::FIXNUM))
        };
        let parameters = function.parameters().iter().enumerate();
        let guards: Vec<_> = parameters
            .filter_map(|parameter| counter(parameter).or(guard(parameter)))
            .collect();
        let is_recursive = function.calls_of(id).next().is_some();
        let is_worthwhile = guards
            .iter()
            .any(|&(_, kinds)| is_recursive || kinds == Kinds::FLONUM);
        if !is_worthwhile || function.size() > MAX_SIZE {
            continue;
        }
        let original = function.clone();
        let clone = copy(program, &original);
        for (old, new) in original.blocks.values().zip(clone.blocks.values()) {
            for (old, new) in old.definitions().zip(new.definitions()) {
                guesses.of[new] = guesses.of[old];
                program.variables[new].kinds = program.variables[old].kinds;
            }
        }
        let function = program.functions.push(clone);
        clones[id] = Some(Specialised { function, guards });
    }
    clones
}
