//! How many arguments a procedure, or one clause of it, accepts.

use std::collections::BTreeSet;

use hoist_syntax::core::Clause;

#[derive(Clone, Copy)]
pub struct Arity {
    pub required: usize,
    pub is_variadic: bool,
}

impl Arity {
    pub fn of(clause: &Clause) -> Self {
        Self {
            required: clause.required.len(),
            is_variadic: clause.rest.is_some(),
        }
    }

    pub fn accepts(self, count: usize) -> bool {
        count == self.required || self.is_variadic && count > self.required
    }

    /// What some clauses accept between them, as in "1 or at least 3 arguments".
    pub fn describe(clauses: &[Self]) -> String {
        let accepts = |count: usize| clauses.iter().any(|clause| clause.accepts(count));
        let open = clauses
            .iter()
            .filter(|clause| clause.is_variadic)
            .map(|clause| clause.required)
            .min();
        let open =
            open.and_then(|least| (0..=least).rev().take_while(|&count| accepts(count)).last());
        let counts = clauses.iter().map(|clause| clause.required);
        let fixed: BTreeSet<_> = counts
            .filter(|&count| open.is_none_or(|least| count < least))
            .collect();
        let words = fixed
            .iter()
            .map(usize::to_string)
            .chain(open.map(|least| format!("at least {least}")));
        let words = words.collect::<Vec<_>>().join(" or ");
        match open.or(fixed.last().copied()) {
            None => "no number of arguments".into(),
            Some(1) => format!("{words} argument"),
            Some(_) => format!("{words} arguments"),
        }
    }
}
