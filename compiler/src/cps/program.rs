//! The whole program: its tables, and the walk over the functions that are in use.

use cranelift_entity::PrimaryMap;
use hoist_abi::Kinds;

use super::names::Procedures;
use super::search::membership;
use super::{
    Atom, Constants, Function, FunctionId, Functions, Global, Name, Notes, SiteId, SiteInfo,
    Support, Var, Variable, Variables,
};

/// About 7,000 lines, with what they use of the libraries.
const LARGE_SIZE: usize = 20_000;

pub struct Program {
    /// Every function, whether it is in use or not.
    pub functions: Functions,
    pub variables: Variables,
    pub globals: PrimaryMap<Global, Name>,
    pub constants: Constants,
    pub sites: PrimaryMap<SiteId, SiteInfo>,
    pub procedures: Procedures,
    pub main: FunctionId,
    /// The procedures that later passes may still add calls of.
    pub support: Vec<(Support, FunctionId)>,
    /// The [`Self::size`] before any pass had run, against which growth is measured.
    pub converted_size: usize,
    /// Whether `flatten` has made any vector or record hold raw floats.
    pub has_flat_objects: bool,
}

impl Program {
    /// The functions that code other than the program's own calls, with tagged operands.
    pub fn roots(&self) -> impl Iterator<Item = FunctionId> {
        self.support.iter().map(|&(_, id)| id).chain([self.main])
    }

    pub fn support(&self, wanted: Support) -> FunctionId {
        let found = self.support.iter().find(|&&(support, _)| support == wanted);
        found.expect("conversion has made the procedure").1
    }

    /// The reachable functions, each after the one that binds it.
    pub fn reachable(&self) -> Vec<FunctionId> {
        let mut order: Vec<_> = self.roots().collect();
        let mut seen = membership(&order);
        let mut next = 0;
        while let Some(&id) = order.get(next) {
            let references = self.functions.summary(id).references();
            order.extend(references.filter(|&found| !std::mem::replace(&mut seen[found], true)));
            next += 1;
        }
        order
    }

    /// Whether the program is so large that most of it must run seldom, and its build takes a while.
    pub fn is_large(&self) -> bool {
        self.converted_size > LARGE_SIZE
    }

    /// The total size of these functions.
    pub fn size(&self, functions: &[FunctionId]) -> usize {
        functions
            .iter()
            .map(|&id| self.functions.summary(id).size)
            .sum()
    }

    /// Runs `edit` on a function, which is out of the table meanwhile, and renumbers its blocks.
    pub fn edit(&mut self, id: FunctionId, edit: impl FnOnce(&mut Self, &mut Function)) {
        let mut function = std::mem::take(&mut self.functions[id]);
        edit(self, &mut function);
        function.normalise();
        self.functions[id] = function;
    }

    /// The same for an edit that says whether it has changed anything. If it has not, the function
    /// keeps its notes.
    pub fn revise(&mut self, id: FunctionId, edit: impl FnOnce(&mut Self, &mut Function) -> bool) {
        let (mut function, mut notes) = self.functions.take(id);
        if edit(self, &mut function) {
            function.normalise();
            notes = Notes::default();
        }
        self.functions.restore(id, function, notes);
    }

    /// Revises every reachable function.
    pub fn revise_all(&mut self, mut edit: impl FnMut(&mut Self, &mut Function) -> bool) {
        for id in self.reachable() {
            self.revise(id, &mut edit);
        }
    }

    /// Edits every reachable function.
    pub fn edit_all(&mut self, mut edit: impl FnMut(&mut Self, FunctionId, &mut Function)) {
        for id in self.reachable() {
            self.edit(id, |program, function| edit(program, id, function));
        }
    }

    pub fn kinds(&self, atom: Atom) -> Kinds {
        match atom {
            Atom::Var(var) => self.variables[var].kinds,
            _ => self.constants.kinds(atom),
        }
    }

    /// Whether the value is known to be an integer from 0 to 2⁶⁴ - 1.
    pub fn is_word(&self, atom: Atom) -> bool {
        match atom {
            Atom::Var(var) => self.variables[var].is_word,
            _ => self.constants.word(atom).is_some(),
        }
    }

    pub fn temporary(&mut self) -> Var {
        self.variables.push(Variable::TEMPORARY)
    }
}
