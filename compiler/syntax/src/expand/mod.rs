//! The expander: syntax objects to core forms.
//!
//! The derived forms of R7RS are expanded here directly and not by macros, which is faster and
//! gives better messages. A faulty expression is reported and replaced by a dummy, so one run
//! finds many errors.

mod binding;
pub mod budget;
pub mod build;
mod conditional;
pub mod definition;
pub mod environment;
pub mod expression;
pub mod module;
mod program;
mod quasiquote;
mod record;
mod shadow;
pub mod special;
mod top_level;
pub mod unbound;

use std::rc::Rc;

use cranelift_entity::PrimaryMap;
use rustc_hash::{FxHashMap, FxHashSet};

use self::budget::{Budget, Failure, NESTING_LIMIT};
use self::definition::Item;
use self::environment::{Binding, Environment, Scope, Variable};
use self::module::{Entry, Module, ModuleId, Role};
pub use self::program::expand;
use self::special::Special;
use self::unbound::Unbound;
use crate::core::{Form, Global, GlobalInfo, Local, LocalInfo};
use crate::diagnostic::{Diagnostic, Result};
use crate::library::{Files, Libraries};
use crate::literal::Quotations;
use crate::options::Options;
use crate::rules::Macro;
use crate::source::Span;
use crate::symbol::Symbol;
use crate::syntax::Syntax;

/// Expansion stops after this many errors.
const ERROR_LIMIT: usize = 50;

pub struct Expander {
    pub options: Options,
    pub files: Files,
    pub libraries: Libraries,
    pub environment: Environment,
    /// The module behind `(hoist builtin)`.
    pub builtin: ModuleId,
    pub budget: Budget,

    /// The forms of the user's libraries and program, in the order in which they run.
    pub forms: Vec<Form>,
    pub globals: PrimaryMap<Global, GlobalInfo>,
    pub locals: PrimaryMap<Local, LocalInfo>,
    pub quotations: Quotations,
    /// The definitions of the built-in libraries that nothing has needed yet.
    pub dormant: FxHashMap<Global, (ModuleId, Item)>,
    /// The variables that built-in libraries define as procedures.
    pub built_in_procedures: FxHashSet<Global>,
    /// The variable that describes the program to `eval`, and the module that has asked for it.
    pub image: Option<(Global, ModuleId)>,
    /// Whether an assignment has changed what an imported name refers to.
    has_rebound_import: bool,

    pub diagnostics: Vec<Diagnostic>,
    pub unbound: Vec<Unbound>,
    /// Set by an error after which there is no point in going on.
    pub has_stopped: bool,
    /// The top-level form being expanded, and the macro last used in it with the place of the use.
    current_form: Option<Span>,
    last_use: Option<(Rc<Macro>, Span)>,
}

impl Expander {
    pub fn new(options: Options) -> Self {
        let specials = Special::ALL.iter();
        let specials = specials.map(|&special| (special.name(), Binding::Special(special)));
        let primitives = options.primitives.iter().enumerate();
        let primitives = primitives
            .map(|(index, name)| (&**name, Binding::Variable(Variable::Primitive(index))));
        let mut builtin = Module::new(Role::BuiltIn);
        for (name, binding) in specials.chain(primitives) {
            let import = None;
            builtin.insert(Symbol::new(name).into(), Entry { binding, import });
        }
        let libraries = Libraries::new(&builtin, &options);
        let environment = Environment::new(builtin);
        Self {
            files: Files::new(&options),
            options,
            libraries,
            builtin: environment.scope.module,
            environment,
            budget: Budget::default(),
            forms: Vec::new(),
            globals: PrimaryMap::new(),
            locals: PrimaryMap::new(),
            quotations: Quotations::default(),
            dormant: FxHashMap::default(),
            built_in_procedures: FxHashSet::default(),
            image: None,
            has_rebound_import: false,
            diagnostics: Vec::new(),
            unbound: Vec::new(),
            has_stopped: false,
            current_form: None,
            last_use: None,
        }
    }

    /// Runs `action` at the top level of a module. No local scope may be open.
    pub fn in_module<T>(&mut self, module: ModuleId, action: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.environment.scope, Scope::top_level(module));
        let result = action(self);
        self.environment.scope = outer;
        result
    }

    /// Runs `action` in a new local scope.
    fn scoped<T>(&mut self, action: impl FnOnce(&mut Self) -> T) -> T {
        let opened = self.environment.open();
        let result = action(self);
        self.environment.close(opened);
        result
    }

    /// Runs `action` one level of nesting deeper. Every recursion on syntax goes through here.
    pub fn nested<T>(
        &mut self,
        span: Span,
        action: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.budget.descend(span)?;
        let result = action(self);
        self.budget.ascend();
        result
    }

    pub fn begin_top_level_form(&mut self, span: Span) {
        self.budget.refill(span);
        self.current_form = Some(span);
        self.last_use = None;
    }

    /// Rewrites a form until it is not the use of a macro, and tells which special form it is.
    fn expand_head(&mut self, form: &mut Syntax) -> Result<Option<Special>> {
        loop {
            let binding = form.keyword().and_then(|it| self.environment.binding(it));
            let definition = match binding {
                Some(Binding::Macro(definition)) => Rc::clone(definition),
                Some(Binding::Special(special)) => return Ok(Some(*special)),
                _ => return Ok(None),
            };
            let origin = self.environment.origin(form).unwrap_or(form.span);
            self.last_use = Some((Rc::clone(&definition), origin));
            *form = definition.expand(form, &mut self.environment, &mut self.budget)?;
        }
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Reports an error in a form, with the macro use that the form came from.
    fn report_in(&mut self, form: &Syntax, error: Diagnostic) {
        self.report(self.with_origin(form, error));
    }

    fn with_origin(&self, form: &Syntax, error: Diagnostic) -> Diagnostic {
        let is_shown = |span| error.labels.iter().any(|label| label.span == span);
        match self.environment.origin(form) {
            Some(origin) if !is_shown(origin) => error.label(origin, "in this use of a macro"),
            _ => error,
        }
    }

    pub fn report(&mut self, mut diagnostic: Diagnostic) {
        if self.has_stopped || self.diagnostics.contains(&diagnostic) {
            return;
        }
        if let Some(failure) = self.budget.failure {
            diagnostic = self.explain_failure(failure);
        }
        self.diagnostics.push(diagnostic);
        self.has_stopped = self.budget.failure.is_some() || self.diagnostics.len() >= ERROR_LIMIT;
    }

    fn explain_failure(&self, failure: Failure) -> Diagnostic {
        let too_deep = format!("forms are nested more than {NESTING_LIMIT} deep");
        let place = match failure {
            Failure::TooDeep(span) => Some(span),
            Failure::TooMuchWork => self.current_form,
        };
        let Some((definition, origin)) = &self.last_use else {
            let error = Diagnostic::new(match failure {
                Failure::TooDeep(_) => too_deep,
                Failure::TooMuchWork => "this form is too large to expand".into(),
            });
            return place
                .into_iter()
                .fold(error, |error, span| error.label(span.opening(), ""));
        };
        let name = &definition.name;
        let error = match failure {
            Failure::TooDeep(_) => Diagnostic::error(*origin, too_deep)
                .note(format!("the expansion of `{name}` may never end")),
            Failure::TooMuchWork => {
                Diagnostic::error(*origin, format!("the expansion of `{name}` does not end"))
                    .note("it was stopped after far more work than any real macro needs")
            }
        };
        error.label(name.span, "the macro is defined here")
    }
}
