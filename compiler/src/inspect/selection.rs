//! Chooses what a listing shows: all of the user's code, or one procedure.

use cranelift_entity::SecondaryMap;
use hoist_syntax::Diagnostic;
use hoist_syntax::core::{self, Expr, Form, Global};
use hoist_syntax::source::Sources;
use rustc_hash::FxHashSet;

use crate::cps::names::{ProcedureId, Procedures, TOP_LEVEL};
use crate::cps::{FunctionId, Origin, Program, SiteId};

const KEEPING: &str = "to keep a procedure whole, end the program with `(raise NAME)`";

/// The procedures that `--only` means by a name: a label, or else what the source calls them.
pub fn named(procedures: &Procedures, name: &str) -> Result<Vec<ProcedureId>, Diagnostic> {
    // A listing's name for a copy stands for its procedure.
    let label = name.split_once('#').map_or(name, |(label, _)| label);
    for is_built_in in [false, true] {
        let all = procedures
            .table
            .iter()
            .filter(|(_, it)| it.is_built_in == is_built_in);
        let found = all.filter(|(_, it)| *it.label == *label || it.name.as_deref() == Some(name));
        let found: Vec<_> = found.map(|(id, _)| id).collect();
        if !found.is_empty() {
            return Ok(found);
        }
    }
    let labels = procedures.table.values().filter(|it| !it.is_built_in);
    let distances = labels.map(|it| (strsim::osa_distance(&it.label, name), &it.label));
    let nearest = distances
        .min()
        .filter(|&(distance, _)| distance <= name.len() / 3 + 1);
    let error = Diagnostic::new(format!("`--only`: the program has no procedure `{name}`"));
    Err(error.suggest(nearest.map(|(_, label)| label)))
}

/// An expression of the expanded program, with the global that it defines.
pub type Part<'a> = (Option<Global>, &'a Expr);

/// The expressions that each procedure is.
pub fn expressions<'a>(
    source: &'a core::Program,
    sources: &Sources,
    procedures: &Procedures,
) -> SecondaryMap<ProcedureId, Vec<Part<'a>>> {
    let mut parts = SecondaryMap::<ProcedureId, Vec<Part>>::new();
    for form in &source.forms {
        let mut first = None;
        form.expr().walk(|expr| {
            if let Some(id) = procedures.of_expression(expr) {
                first.get_or_insert(id);
                parts[id].push((None, expr));
            }
        });
        match (form, first) {
            (Form::Define(global, value), Some(first)) => {
                parts[procedures.table[first].parent.unwrap_or(first)] =
                    vec![(Some(*global), value)];
            }
            _ if sources.is_built_in(form.expr().span) => {}
            (Form::Define(global, value), None) => parts[TOP_LEVEL].push((Some(*global), value)),
            (Form::Expression(expr), _) => parts[TOP_LEVEL].push((None, expr)),
        }
    }
    parts
}

/// Where the code of each procedure is, at one stage.
pub struct Index<'a> {
    program: &'a Program,
    reachable: Vec<FunctionId>,
    children: SecondaryMap<ProcedureId, Vec<ProcedureId>>,
    /// The functions that were made from each procedure.
    own: SecondaryMap<ProcedureId, Vec<FunctionId>>,
    /// The other functions that hold some of its code.
    hosts: SecondaryMap<ProcedureId, Vec<FunctionId>>,
    binders: SecondaryMap<FunctionId, Option<FunctionId>>,
}

/// The functions to list, in the order of the source. Those nested in them go without saying.
#[derive(Default)]
pub struct Selection {
    pub functions: Vec<FunctionId>,
    /// Why a procedure has no function of its own among them.
    pub notes: Vec<String>,
}

impl<'a> Index<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut index = Self {
            program,
            reachable: program.reachable(),
            children: SecondaryMap::new(),
            own: SecondaryMap::new(),
            hosts: SecondaryMap::new(),
            binders: SecondaryMap::new(),
        };
        for (id, procedure) in &program.procedures.table {
            if let Some(parent) = procedure.parent {
                index.children[parent].push(id);
            }
        }
        let mut last_seen_in = SecondaryMap::<SiteId, Option<FunctionId>>::new();
        for &id in &index.reachable {
            let function = &program.functions[id];
            function
                .children()
                .for_each(|child| index.binders[child] = Some(id));
            if let Some(procedure) = program.procedure_of(id) {
                index.own[procedure].push(id);
            }
            for mut site in function.blocks.values().flat_map(|data| data.sites()) {
                while let Some(info) = site.filter(|&it| last_seen_in[it].replace(id) != Some(id)) {
                    let info = &program.sites[info];
                    if let Some(owner) =
                        info.owner.filter(|&it| index.hosts[it].last() != Some(&id))
                    {
                        index.hosts[owner].push(id);
                    }
                    site = info.inlined_at;
                }
            }
        }
        index
    }

    pub fn all(&self, show_built_in: bool) -> Selection {
        let is_shown = |id: &FunctionId| {
            show_built_in || self.program.functions[*id].origin != Origin::BuiltIn
        };
        let mut notes = Vec::new();
        let mut others = (self.program.procedures.table.iter())
            .filter(|&(id, it)| id != TOP_LEVEL && !it.is_built_in)
            .peekable();
        if others.peek().is_some()
            && others.all(|(id, _)| self.own[id].is_empty() && self.hosts[id].is_empty())
        {
            notes
                .push("no procedure has code: nothing calls them, or they have been folded".into());
            notes.push(KEEPING.into());
        }
        let shown = self.reachable.iter().copied().filter(is_shown);
        self.select(shown.collect(), notes)
    }

    /// Some procedures with their copies, their inner lambdas, and the built-in code that has been
    /// copied for them. Of one that has been inlined everywhere, the functions that now hold it.
    pub fn only(&self, procedures: &[ProcedureId]) -> Selection {
        let (mut pending, mut notes) = (Vec::<FunctionId>::new(), Vec::new());
        let mut family = procedures.to_vec();
        while let Some(procedure) = family.pop() {
            pending.extend(&self.own[procedure]);
            family.extend(&self.children[procedure]);
        }
        for &procedure in procedures.iter().filter(|&&it| self.own[it].is_empty()) {
            let label = &self.program.procedures.table[procedure].label;
            pending.extend(&self.hosts[procedure]);
            if !self.hosts[procedure].is_empty() {
                notes.push(format!(
                    "{label} has been inlined; these functions hold its code"
                ));
            } else if pending.is_empty() {
                notes.push(format!(
                    "{label} has no code: nothing calls it, or its callers have folded it away"
                ));
                notes.push(KEEPING.into());
            }
        }
        let mut functions = FxHashSet::default();
        while let Some(id) = pending.pop() {
            if functions.insert(id) {
                self.program.functions[id].for_each_reference(|other| {
                    let is_adopted = self.program.functions[other].origin == Origin::Adopted;
                    pending.extend(is_adopted.then_some(other));
                });
            }
        }
        self.select(functions, notes)
    }

    fn select(&self, chosen: FxHashSet<FunctionId>, notes: Vec<String>) -> Selection {
        let is_outermost = |&id: &FunctionId| {
            let mut binders = std::iter::successors(self.binders[id], |&it| self.binders[it]);
            !binders.any(|binder| chosen.contains(&binder))
        };
        let mut functions: Vec<_> = chosen.iter().copied().filter(is_outermost).collect();
        functions.sort_by_key(|&id| {
            let function = &self.program.functions[id];
            let span = function.site.map(|site| self.program.sites[site].span);
            (function.origin == Origin::TopLevel, span, id)
        });
        Selection { functions, notes }
    }
}
