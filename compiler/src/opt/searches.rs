//! Turns a search of a short constant list into comparisons, as `case` would make.
//!
//! ```text
//! memv(c, '(#\a #\e)) -> k1     =>     if eq?(c, #\a) then k1('(#\a #\e))
//!                                      if eq?(c, #\e) then k1('(#\e)) else k1(#f)
//! ```
//!
//! The keys must be immediates, on which all three kinds of equality agree. The pass needs known
//! calls, so it follows `shrink`, and precedes the passes that would take the calls away.

use crate::cps::{
    Atom, Block, Call, Continuation, Exit, Field, Function, FunctionId, Op, Origin, Program, Test,
};
use crate::primitive::fold;

/// The comparisons for a longer list would be more code than the loop.
const MAX_LENGTH: usize = 16;

/// Runs the pass.
pub fn run(program: &mut Program) {
    program.revise_all(|program, function| {
        let blocks = function.blocks.len();
        for block in function.blocks.keys() {
            if let Some((callee, call)) = function.blocks[block].exit.known_call()
                && let Some(cases) = cases(program, callee, call)
            {
                let (key, then) = (call.operands[0], call.then);
                compare(function, block, key, &cases, then);
            }
        }
        function.blocks.len() > blocks
    });
}

/// If the call is such a search: each key in its list, with the result that it gives.
fn cases(program: &Program, callee: FunctionId, call: &Call) -> Option<Vec<(Atom, Atom)>> {
    let &[_, mut list @ Atom::Object(_)] = &call.operands[..] else {
        return None;
    };
    let callee = &program.functions[callee];
    let is_standard = callee.origin == Origin::BuiltIn && !callee.is_nested;
    let has_entries = match callee.name.as_deref().filter(|_| is_standard)? {
        "memq" | "memv" | "member" => false,
        "assq" | "assv" | "assoc" => true,
        _ => return None,
    };
    let load = |field, pair| fold::op(&program.constants, Op::Load(field), &[pair]);
    let mut cases = Vec::new();
    while list != Atom::NULL {
        let found = if has_entries {
            load(Field::Car, list)?
        } else {
            list
        };
        let key = load(Field::Car, found).filter(|key| matches!(key, Atom::Immediate(_)))?;
        cases.push((key, found));
        list = load(Field::Cdr, list).filter(|_| cases.len() <= MAX_LENGTH)?;
    }
    Some(cases)
}

fn compare(
    function: &mut Function,
    mut block: Block,
    key: Atom,
    cases: &[(Atom, Atom)],
    then: Continuation,
) {
    let give = |result| match then {
        Continuation::Block(next) => Exit::jump_with(next, result),
        Continuation::Return => Exit::Return(result),
        Continuation::Never => Exit::Unreachable,
    };
    for &(candidate, result) in cases {
        let yes = function.add_block(Vec::new(), give(result));
        let no = function.add_block(Vec::new(), give(Atom::FALSE));
        function.blocks[block].exit = Exit::branch(Test::Eq, &[key, candidate], yes, no);
        block = no;
    }
}
