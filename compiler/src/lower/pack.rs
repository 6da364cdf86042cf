//! Packs long-lived variables into tuples, in functions that keep hundreds of them live at once.
//!
//! Each call lists what is live across it, so such a function would take quadratic time and space
//! to compile. A tuple is never changed, so a continuation that is entered twice still sees its own
//! values. Tuples are packed in their turn.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use crate::cps::graph::Dominators;
use crate::cps::scoped::ScopedMap;
use crate::cps::{Atom, Block, Field, Function, Op, Program, Shape, Statement, Var, atoms};

const TUPLE_SIZE: usize = 64;
/// A variable is long-lived while its last use is this many statements away.
const FAR: usize = 256;

struct Packer<'a> {
    program: &'a mut Program,
    /// Statements are numbered along the walk.
    position: usize,
    last_uses: FxHashMap<Var, usize>,
    /// The tuple and the index of each packed variable.
    places: ScopedMap<Var, (Var, u32)>,
    /// The long-lived variables that are not packed yet, then the tuples, the tuples of tuples…
    loose: Vec<Vec<Var>>,
    statements: Vec<Statement>,
}

pub fn run(program: &mut Program) {
    for id in program.reachable() {
        if program.functions[id].size() > 4 * FAR {
            program.edit(id, pack);
        }
    }
}

fn pack(program: &mut Program, function: &mut Function) {
    let dominators = Dominators::of(function, &function.predecessors());
    let order = dominators.preorder();
    let mut packer = Packer {
        program,
        position: 0,
        last_uses: FxHashMap::default(),
        places: ScopedMap::default(),
        loose: Vec::new(),
        statements: Vec::new(),
    };
    let mut position = 0;
    for data in order.iter().map(|&(block, _)| &function.blocks[block]) {
        let mut note = |atoms: &mut dyn Iterator<Item = Atom>| {
            position += 1;
            packer
                .last_uses
                .extend(atoms.filter_map(Atom::as_var).map(|var| (var, position)));
        };
        data.statements
            .iter()
            .for_each(|statement| note(&mut statement.atoms()));
        note(&mut data.exit.atoms().iter().copied());
    }
    let mut loose_after = SecondaryMap::<Block, Vec<Vec<Var>>>::new();
    for (block, depth) in order {
        packer.places.enter(depth);
        packer.loose = loose_after[dominators.parent(block)].clone();
        let data = &mut function.blocks[block];
        packer.position += 1;
        data.parameters
            .iter()
            .for_each(|&parameter| packer.add(parameter, 0));
        for mut statement in std::mem::take(&mut data.statements) {
            packer.position += 1;
            statement.atoms_mut().for_each(|atom| packer.unpack(atom));
            let result = statement.as_let().map(|binding| binding.result);
            packer.statements.push(statement);
            if let Some(result) = result {
                packer.add(result, 0);
            }
        }
        data.exit
            .atoms_mut()
            .iter_mut()
            .for_each(|atom| packer.unpack(atom));
        data.statements = std::mem::take(&mut packer.statements);
        loose_after[block] = std::mem::take(&mut packer.loose);
    }
}

impl Packer<'_> {
    fn add(&mut self, var: Var, level: usize) {
        let is_far = |var: &Var| {
            self.last_uses
                .get(var)
                .is_some_and(|&last| last > self.position + FAR)
        };
        if !is_far(&var) {
            return;
        }
        self.loose
            .resize(self.loose.len().max(level + 1), Vec::new());
        self.loose[level].retain(is_far);
        self.loose[level].push(var);
        if self.loose[level].len() < TUPLE_SIZE {
            return;
        }
        let members = std::mem::take(&mut self.loose[level]);
        let tuple = self.program.temporary();
        let operands = atoms(&members);
        self.statements.push(Statement::bind(
            tuple,
            Op::Allocate(Shape::Values),
            &operands,
            None,
        ));
        let last_use = members.iter().map(|member| self.last_uses[member]).max();
        self.last_uses.extend(last_use.map(|last| (tuple, last)));
        for (index, member) in (0..).zip(members) {
            self.places.insert(member, (tuple, index));
        }
        self.add(tuple, level + 1);
    }

    fn unpack(&mut self, atom: &mut Atom) {
        let Some(var) = atom.as_var() else { return };
        if let Some(&(tuple, index)) = self.places.get(&var) {
            let mut tuple = tuple.into();
            self.unpack(&mut tuple);
            let loaded = self
                .program
                .variables
                .push(self.program.variables[var].clone());
            self.statements.push(Statement::bind(
                loaded,
                Op::Load(Field::Value(index)),
                &[tuple],
                None,
            ));
            *atom = loaded.into();
        }
    }
}
