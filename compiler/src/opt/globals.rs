//! Replaces the reads of a global that only ever holds one constant.

use cranelift_entity::SecondaryMap;

use crate::cps::{Atom, Field, Global, Op, Program, Statement};

#[derive(Clone, Copy, Default, PartialEq)]
enum Content {
    #[default]
    Nothing,
    Constant(Atom),
    Varies,
}

/// Conversion has put a check before each read that might precede the first store.
pub fn run(program: &mut Program) {
    let order = program.reachable();
    let mut contents = SecondaryMap::<Global, Content>::new();
    for binding in order.iter().flat_map(|&id| program.functions[id].lets()) {
        let Op::Store(Field::Global(global)) = binding.op else {
            continue;
        };
        let stored = match binding.operands[0] {
            Atom::Var(_) => Content::Varies,
            Atom::Function(id) if program.functions[id].is_nested => Content::Varies,
            constant => Content::Constant(constant),
        };
        let is_same = [Content::Nothing, stored].contains(&contents[global]);
        contents[global] = if is_same { stored } else { Content::Varies };
    }
    for id in order {
        let blocks = program.functions[id].blocks.values_mut();
        for statement in blocks.flat_map(|data| &mut data.statements) {
            if let Statement::Let(binding) = statement
                && let Op::Load(Field::Global(global)) = binding.op
                && let Content::Constant(constant) = contents[global]
            {
                binding.replace_by(constant);
            }
        }
    }
}
