//! Converts `letrec*`.
//!
//! Procedures are bound in their smallest recursive groups, each as late as possible, so that the
//! other variables that they mention are mostly initialised by then. A variable that is not gets a
//! box, and a check at each use that might come too early.

use hoist_syntax::core::{Expr, Kind, Lambda, Local};
use rustc_hash::FxHashMap;

use super::{Binding, Converter};
use crate::cps::search::components;
use crate::cps::{Atom, Function, Statement};

impl<'a> Converter<'a> {
    pub(super) fn letrec(&mut self, bindings: &'a [(Local, Expr)]) {
        let lambdas: Vec<_> = bindings
            .iter()
            .map(|binding| self.fixed_lambda(binding))
            .collect();
        let locals = bindings.iter().map(|(local, _)| *local);
        let indexes: FxHashMap<Local, usize> = locals.clone().zip(0..).collect();
        let mentions: Vec<Vec<usize>> = locals
            .map(|local| {
                self.survey.siblings[local]
                    .iter()
                    .map(|other| indexes[other])
                    .collect()
            })
            .collect();
        let is_lambda: Vec<bool> = lambdas.iter().map(Option::is_some).collect();
        let (steps, is_early) = schedule(&mentions, &is_lambda);

        for (&(local, _), _) in bindings.iter().zip(&is_early).filter(|(_, early)| **early) {
            self.locals[local] = Binding::EarlyBox(self.new_box(local, Atom::UNBOUND));
        }
        for step in steps {
            let (local, initialiser) = &bindings[step[0]];
            if is_lambda[step[0]] {
                let members = step
                    .iter()
                    .filter_map(|&index| Some((&bindings[index], lambdas[index]?)));
                self.group(&members.collect::<Vec<_>>());
                continue;
            }
            let value = self.value(initialiser);
            if let Binding::EarlyBox(location) = self.locals[*local] {
                self.assign_local(*local, value, None);
                self.locals[*local] = Binding::Box(location);
            } else {
                self.bind_local(*local, value);
            }
        }
    }

    fn fixed_lambda(&self, (local, initialiser): &'a (Local, Expr)) -> Option<&'a Lambda> {
        match &initialiser.kind {
            Kind::Lambda(lambda) if !self.source.locals[*local].is_assigned => Some(lambda),
            _ => None,
        }
    }

    fn group(&mut self, members: &[(&'a (Local, Expr), &'a Lambda)]) {
        let mut ids = Vec::new();
        for ((local, _), _) in members {
            let id = self.program.functions.push(Function::default());
            self.locals[*local] = Binding::Value(Atom::Function(id));
            ids.push(id);
        }
        let mut group = Vec::new();
        for (id, ((_, expr), lambda)) in ids.into_iter().zip(members) {
            group.extend(self.lambda(id, lambda, expr.span, true));
        }
        self.statements().push(Statement::Functions(group));
    }
}

/// The order of the bindings, as single initialisers and groups of lambdas, and whether each
/// variable is mentioned by something that is bound before it.
fn schedule(mentions: &[Vec<usize>], is_lambda: &[bool]) -> (Vec<Vec<usize>>, Vec<bool>) {
    let among_lambdas = |(index, others): (usize, &Vec<usize>)| {
        let others = others.iter().copied();
        others
            .filter(|&other| is_lambda[index] && is_lambda[other])
            .collect()
    };
    let mut groups = components(
        &mentions
            .iter()
            .enumerate()
            .map(among_lambdas)
            .collect::<Vec<_>>(),
    );
    let mut group_of = vec![0; mentions.len()];
    for (number, group) in groups.iter().enumerate() {
        for &member in group {
            group_of[member] = number;
        }
    }

    let mut steps = Vec::new();
    let mut is_early = vec![false; mentions.len()];
    let mut is_scheduled = vec![false; mentions.len()];
    for index in (0..mentions.len()).filter(|&index| !is_lambda[index]) {
        let mut needed = Vec::new();
        let mut pending = mentions[index].clone();
        while let Some(other) = pending.pop() {
            if !is_lambda[other] {
                is_early[other] |= other >= index;
            } else if !std::mem::replace(&mut is_scheduled[other], true) {
                needed.push(group_of[other]);
                pending.extend(&mentions[other]);
            }
        }
        needed.sort_unstable();
        needed.push(group_of[index]);
        steps.extend(
            needed
                .into_iter()
                .map(|group| std::mem::take(&mut groups[group])),
        );
    }
    steps.extend(groups);
    steps.retain(|step| !step.is_empty());
    (steps, is_early)
}
