//! The files that a running program loads. Each is read whole, and expanded a form at a time.

use std::vec::IntoIter;

use cranelift_entity::EntityRef;

use super::outcome::{Environment, Failure, Outcome};
use super::session::Session;
use crate::diagnostic::Diagnostic;
use crate::environment::Binding;
use crate::environment::module::ModuleId;
use crate::symbol;
use crate::syntax::{Identifier, Syntax};

pub struct Source {
    forms: IntoIter<Syntax>,
    /// Why the text after those forms is none.
    fault: Option<Diagnostic>,
}

/// The name that a form defines, if it looks like a definition.
fn defined_name(form: &Syntax) -> Option<Identifier> {
    form.keyword().filter(|it| it.symbol.as_str() == "define")?;
    let target = form.iter().nth(1)?;
    target.keyword().or(target.as_identifier())
}

impl Session {
    /// Reads a file's text, and gives the number by which to ask for its forms.
    pub fn open(&mut self, name: &str, text: &str, environment: Environment) -> usize {
        let (forms, fault) = self.expander.files.read_loaded(name, text);
        // A file's own `receive` is no keyword, even in a procedure that stands before it.
        let module = &mut self.expander.environment.modules[ModuleId::new(environment)];
        for name in forms.iter().filter_map(defined_name) {
            if let Some(entry) = module.get(name).filter(|_| module.is_traditional())
                && entry.is_weak()
                && !matches!(entry.binding, Binding::Variable(_))
            {
                module.remove(name);
            }
        }
        let forms = forms.into_iter();
        self.lasting_symbols = symbol::count();
        self.opened += 1;
        self.sources.insert(self.opened, Source { forms, fault });
        self.opened
    }

    /// Expands the next form of a source, unless it is at its end.
    pub fn next_form(
        &mut self,
        number: usize,
        environment: Environment,
    ) -> Result<Outcome, Failure> {
        if let Some(form) = self.sources.get_mut(&number).and_then(|it| it.forms.next()) {
            return self.expand(form, 0, environment, false);
        }
        match self.sources.remove(&number).and_then(|it| it.fault) {
            Some(fault) => Err(Failure {
                is_in_reading: true,
                ..self.describe(&fault)
            }),
            None => Ok(Outcome::End),
        }
    }
}
