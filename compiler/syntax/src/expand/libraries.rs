//! The libraries and the features that the expander knows.
//!
//! A user's library may take the name of a built-in one, but the built-in libraries see only each
//! other. So the two kinds have a table each.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::library_name::{of_path, srfi_number};
use crate::core::Global;
use crate::environment::Binding;
use crate::environment::module::Module;
use crate::options::Options;
use crate::source::Span;
use crate::symbol::Symbol;
use crate::syntax::{Node, Syntax};

#[derive(Clone)]
pub struct Export {
    pub name: Symbol,
    pub binding: Binding,
    /// See [`crate::environment::module::Import::rank`].
    pub rank: Option<u32>,
}

#[derive(Default)]
pub struct Library {
    pub exports: Vec<Export>,
    /// Whether errors have been reported in it, so that exports may be missing.
    pub is_incomplete: bool,
}

/// Libraries by the text of their names.
pub type Table = FxHashMap<Symbol, Rc<Library>>;

pub struct Libraries {
    pub built_in: Table,
    pub user: Table,
    /// The `define-library` forms that have been seen and not yet imported.
    pub declared: Vec<(Symbol, Syntax)>,
    /// Importers first.
    pub loading: Vec<Loading>,
    pub features: Vec<Symbol>,
    /// The procedures that run the user's libraries which only `eval` may ask for.
    pub initialisers: FxHashMap<Symbol, Global>,
    /// Whether the libraries being loaded are such.
    pub is_deferring: bool,
}

/// A library whose expansion has begun and not yet ended.
pub struct Loading {
    pub name: Symbol,
    pub is_built_in: bool,
    pub imported_at: Span,
}

impl Libraries {
    pub fn new(builtin: &Module, options: &Options) -> Self {
        let exports = builtin.entries().map(|(identifier, entry)| Export {
            name: identifier.symbol,
            binding: entry.binding.clone(),
            rank: Some(0),
        });
        let library = Library {
            exports: exports.collect(),
            is_incomplete: false,
        };
        Self {
            built_in: Table::from_iter([(Symbol::new("(hoist builtin)"), Rc::new(library))]),
            user: Table::default(),
            declared: Vec::new(),
            loading: Vec::new(),
            features: features(options),
            initialisers: FxHashMap::default(),
            is_deferring: false,
        }
    }

    pub fn table(&mut self, is_built_in: bool) -> &mut Table {
        if is_built_in {
            &mut self.built_in
        } else {
            &mut self.user
        }
    }

    pub fn feature_list(&self, span: Span) -> Syntax {
        let symbol = |&feature: &Symbol| Syntax::new(Node::Identifier(feature.into()), span);
        Syntax::list(self.features.iter().map(symbol), span)
    }
}

const ALWAYS: [&str; 18] = [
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
    "regexp-non-greedy",
    "regexp-unicode",
    "regexp-look-around",
    "regexp-backrefs",
    "hoist",
    concat!("hoist-", env!("CARGO_PKG_VERSION")),
];

fn features(options: &Options) -> Vec<Symbol> {
    let mut names: Vec<String> = ALWAYS.map(String::from).into();
    names.push(format!("hoist-std-{}", options.standard.name));
    if options.standard.mode.fold_case {
        names.push("hoist-fold-case".into());
    }
    names.extend(options.features.iter().cloned());
    let libraries = options.built_in.iter().filter_map(|it| of_path(it.0));
    let mut numbers: Vec<u32> = libraries.filter_map(|it| srfi_number(&it)).collect();
    numbers.sort_unstable();
    names.extend(numbers.iter().map(|number| format!("srfi-{number}")));
    names.iter().map(|name| Symbol::new(name)).collect()
}
