//! Unbound names, and guesses at what was meant.
//!
//! They are reported last: only then is it known whether `eval` might define them, and only then
//! can every built-in library be loaded to see which one exports them.

use hoist_datum::number::{self, Notation};

use super::Expander;
use crate::core::{Expr, Global};
use crate::diagnostic::{Diagnostic, Result, Severity};
use crate::environment::module::{ModuleId, Role};
use crate::environment::special::Special;
use crate::symbol::Symbol;
use crate::syntax::{Identifier, Syntax};

const BASE: &str = "(scheme base)";

/// The most unbound names that are reported.
const REPORT_LIMIT: usize = 50;

/// Keywords of other dialects, with what to write instead.
const FOREIGN_KEYWORDS: [(&str, &str); 7] = [
    ("define-macro", "use `define-syntax` with `syntax-rules`"),
    ("defmacro", "use `define-syntax` with `syntax-rules`"),
    ("define-structure", "use `define-record-type`"),
    ("define-struct", "use `define-record-type`"),
    ("fluid-let", "use `parameterize`"),
    ("library", "use `define-library`"),
    ("require", "use `import`"),
];

pub struct Unbound {
    name: Symbol,
    module: ModuleId,
    diagnostic: Diagnostic,
    similar: Option<Symbol>,
}

impl Expander {
    /// A variable that is never defined, so that reading it raises an error.
    pub fn unbound_variable(
        &mut self,
        identifier: Identifier,
        module: ModuleId,
        syntax: &Syntax,
    ) -> Global {
        let name = identifier.symbol;
        let home = &self.environment.modules[module];
        if let Some(&global) = home.implicit.get(&name) {
            return global;
        }
        let is_expected = home.is_incomplete || matches!(home.role, Role::Shared | Role::Sealed);
        if !is_expected && self.unbound.len() < REPORT_LIMIT {
            let error = Diagnostic::error(syntax.span, format!("`{name}` is not defined"));
            self.unbound.push(Unbound {
                name,
                module,
                diagnostic: self.with_origin(syntax, error),
                similar: self.similar_name(name, module),
            });
        }
        let global = self.new_global(name.as_str(), syntax.span);
        let home = &mut self.environment.modules[module];
        home.implicit.insert(name, global);
        global
    }

    /// Deals with a form that starts with an unbound name which is syntax elsewhere. Its operands
    /// are not expressions, and expanding them as such would only give false errors.
    pub fn unbound_keyword(&mut self, keyword: Identifier, form: &Syntax) -> Option<Result<Expr>> {
        let name = keyword.symbol.as_str();
        if matches!(name, "import" | "define-library") && self.environment.scope.depth > 0 {
            let message = format!("`{name}` belongs at the top level");
            return Some(Err(Diagnostic::error(form.span, message)));
        }
        // Whatever `eval` or a later form of the REPL defines may have any name.
        let may_be_defined = self.environment.module().role == Role::Shared;
        let is_keyword = Special::named(&name.to_lowercase()).is_some()
            || FOREIGN_KEYWORDS.iter().any(|it| it.0 == name);
        if may_be_defined || !is_keyword {
            return None;
        }
        let operator = self.expression(&form.as_pair()?.first);
        if self.environment.scope.depth == 0 {
            self.environment.module().is_incomplete = true;
        }
        Some(Ok(operator))
    }

    pub fn similar_name(&self, name: Symbol, module: ModuleId) -> Option<Symbol> {
        most_similar(name, self.environment.names_in_view(module))
    }

    pub fn report_unbound(&mut self) {
        for unbound in std::mem::take(&mut self.unbound) {
            let role = self.environment.modules[unbound.module].role;
            let severity = match role {
                Role::Shared | Role::Sealed => continue,
                Role::Traditional => Severity::Warning,
                Role::Strict if self.options.allow_unbound => Severity::Warning,
                Role::Strict | Role::BuiltIn => Severity::Error,
            };
            let mut diagnostic = Diagnostic {
                severity,
                help: self.hints(&unbound, role),
                ..unbound.diagnostic
            };
            if severity == Severity::Warning {
                diagnostic = diagnostic.note("the program raises an error if it gets here");
            }
            self.diagnostics.push(diagnostic);
        }
    }

    fn hints(&mut self, unbound: &Unbound, role: Role) -> Vec<String> {
        let Unbound { name, similar, .. } = *unbound;
        let span = unbound.diagnostic.labels[0].span;
        let mut hints = Vec::new();
        let exporters = self.exporters(name, span);
        if let [first, others @ ..] = exporters.as_slice() {
            let is_traditional = role == Role::Traditional;
            // A file's first import takes away the names that it saw without one.
            let base = if is_traditional && first != BASE {
                BASE
            } else {
                ""
            };
            let imports = format!("{base} {first}");
            let mut hint = format!(
                "{first} exports it: add `(import {})`",
                imports.trim_start()
            );
            if is_traditional && let Some(standard) = self.standard_with(name, span) {
                hint += &format!(", or use `--std {}`", standard.name);
            }
            hints.push(hint);
            if !others.is_empty() && !first.as_str().starts_with("(scheme") {
                hints.push(format!("it is also in {}", others.join(", ")));
            }
        } else if let Some(standard) = self.standard_with(name, span) {
            hints.push(format!(
                "a file without imports has it under `--std {}`",
                standard.name
            ));
        } else if let Some(foreign) = FOREIGN_KEYWORDS.iter().find(|it| it.0 == name.as_str()) {
            hints.push(format!("`{name}` is not part of R7RS: {}", foreign.1));
        } else if number::parse(name.as_str(), 10, Notation::Classic).is_ok() {
            hints.push("this is a number under `--std r5rs` and the older standards".into());
        }
        if let Some(similar) = similar.filter(|_| hints.is_empty()) {
            hints.push(format!("did you mean `{similar}`?"));
            if similar.as_str() == name.as_str().to_lowercase() {
                hints.push("case matters in R7RS; `--std r5rs` and `#!fold-case` ignore it".into());
            }
        }
        hints
    }
}

/// The candidate that is the fewest slips of the finger away from `name`, if any is near.
pub fn most_similar(name: Symbol, candidates: impl Iterator<Item = Symbol>) -> Option<Symbol> {
    /// Comparing takes quadratic time, and nobody types a longer name.
    const LONGEST: usize = 100;

    let spelling = Some(name.as_str().to_lowercase()).filter(|it| it.len() <= LONGEST)?;
    let tolerance = (spelling.chars().count() / 3).min(3);
    candidates
        .filter(|&it| it != name && it.as_str().len().abs_diff(spelling.len()) <= tolerance)
        .map(|it| {
            (
                strsim::osa_distance(&spelling, &it.as_str().to_lowercase()),
                it,
            )
        })
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, it)| (distance, it.as_str()))
        .map(|(_, it)| it)
}
