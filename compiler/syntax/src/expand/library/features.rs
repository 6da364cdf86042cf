//! `cond-expand` and `include`: the forms that choose source text.

use super::Libraries;
use super::name::{self, LibraryName};
use crate::core::Datum;
use crate::diagnostic::{Diagnostic, Result};
use crate::environment::special::Special;
use crate::expand::Expander;
use crate::expand::expression::Use;
use crate::options::Options;
use crate::source::Span;
use crate::symbol::Symbol;
use crate::syntax::{Node, Syntax};

const ALWAYS: [&str; 14] = [
    "r7rs",
    "exact-closed",
    "exact-complex",
    "ieee-float",
    "full-unicode",
    "ratios",
    "linux",
    "posix",
    "unix",
    "gnu-linux",
    "lp64",
    "little-endian",
    "hoist",
    concat!("hoist-", env!("CARGO_PKG_VERSION")),
];

pub fn features(options: &Options) -> Vec<Symbol> {
    let mut names: Vec<String> = ALWAYS.map(String::from).into();
    names.push(format!("hoist-std-{}", options.standard.name));
    if options.standard.mode.fold_case {
        names.push("hoist-fold-case".into());
    }
    names.extend(options.features.iter().cloned());
    let libraries = options.built_in.iter().filter_map(|it| name::of_path(it.0));
    let mut numbers: Vec<u32> = libraries.filter_map(|it| name::srfi_number(&it)).collect();
    numbers.sort_unstable();
    names.extend(numbers.iter().map(|number| format!("srfi-{number}")));
    names.iter().map(|name| Symbol::new(name)).collect()
}

impl Libraries {
    pub fn feature_list(&self, span: Span) -> Syntax {
        let symbol = |&feature: &Symbol| Syntax::new(Node::Identifier(feature.into()), span);
        Syntax::list(self.features.iter().map(symbol), span)
    }
}

impl Expander {
    /// The forms of the first clause whose requirement is met.
    pub fn cond_expand(&mut self, form: Use<'_>) -> Result<Vec<Syntax>> {
        for clause in form.operands {
            let pair = clause.as_pair().filter(|_| clause.is_list());
            let pair = pair.ok_or_else(|| form.expected("a clause in parentheses", clause))?;
            if pair.first.as_name() == Some("else") || self.is_met(&pair.first)? {
                self.budget.spend(clause.pair_count())?;
                return Ok(pair.rest.iter().cloned().collect());
            }
        }
        Ok(Vec::new())
    }

    fn is_met(&mut self, requirement: &Syntax) -> Result<bool> {
        if let Some(feature) = requirement.as_identifier() {
            self.budget.spend(1)?;
            return Ok(self.libraries.features.contains(&feature.symbol));
        }
        let parts = requirement.elements().unwrap_or_default();
        let operator = parts.first().and_then(|it| it.as_name());
        self.nested(requirement.span, |this| match (operator, parts.get(1..)) {
            (Some("library"), Some([name])) => Ok(this.has_library(&LibraryName::parse(name)?)),
            (Some("not"), Some([operand])) => Ok(!this.is_met(operand)?),
            (Some(operator @ ("and" | "or")), Some(operands)) => {
                let decisive = operator == "or";
                for operand in operands {
                    if this.is_met(operand)? == decisive {
                        return Ok(decisive);
                    }
                }
                Ok(!decisive)
            }
            _ => Err(malformed(requirement)),
        })
    }

    /// The forms of the files that an `include` names.
    pub fn include(&mut self, form: Use<'_>) -> Result<Vec<Syntax>> {
        let mut included = Vec::new();
        for operand in form.operands {
            let Some(Datum::String(name)) = operand.as_constant() else {
                return Err(form.expected("a file name in quotes", operand));
            };
            let fold_case = form.special == Special::IncludeCi;
            match self.files.include(name, operand.span, fold_case) {
                Ok(forms) => included.extend(forms),
                Err(errors) => {
                    for error in errors {
                        self.report(error);
                    }
                    self.environment.module().is_incomplete = true;
                }
            }
        }
        self.budget
            .allow(included.iter().map(|it| it.span.len()).sum());
        Ok(included)
    }
}

fn malformed(requirement: &Syntax) -> Diagnostic {
    Diagnostic::error(requirement.span, "malformed feature requirement")
        .help("write a feature, (library name), (and …), (or …) or (not requirement)")
}
