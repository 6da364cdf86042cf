//! Finding libraries, and loading each once.
//!
//! A user's library may take the name of a built-in one, but the built-in libraries see only each
//! other. So the two kinds have a table each.

mod declaration;
mod features;
mod files;
mod import;
mod name;
mod survey;

use std::path::PathBuf;
use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use self::files::Files;
use self::files::Place;
pub use self::name::LibraryName;
pub use self::survey::{ExportedName, public_exports};
use crate::diagnostic::{Diagnostic, Result};
use crate::expand::Expander;
use crate::expand::environment::Binding;
use crate::expand::module::{Module, Role};
use crate::options::Options;
use crate::source::Span;
use crate::symbol::Symbol;
use crate::syntax::Syntax;

#[derive(Clone)]
pub struct Export {
    pub name: Symbol,
    pub binding: Binding,
    /// See [`crate::expand::module::Import::rank`].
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
    declared: Vec<(Symbol, Syntax)>,
    /// The libraries being loaded, importers first, each with the place of its import.
    loading: Vec<(Symbol, bool, Span)>,
    pub features: Vec<Symbol>,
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
            features: features::features(options),
        }
    }

    fn table(&mut self, is_built_in: bool) -> &mut Table {
        if is_built_in {
            &mut self.built_in
        } else {
            &mut self.user
        }
    }
}

enum Found {
    Loaded(Rc<Library>),
    Declared(usize),
    File(Place),
}

impl Expander {
    /// Takes note of a `define-library` form. It is expanded when it is first imported.
    pub fn declare_library(&mut self, form: &Syntax) -> Result<()> {
        let name = LibraryName::of_definition(form)?.text;
        self.environment.has_lasting_marks = true;
        let libraries = &mut self.libraries;
        libraries.user.remove(&name);
        libraries.declared.retain(|it| it.0 != name);
        libraries.declared.push((name, form.clone()));
        Ok(())
    }

    /// Expands the libraries that nothing imports, only to report their errors.
    pub fn check_unused_libraries(&mut self) {
        let (needed, imported) = (self.forms.len(), self.libraries.user.clone());
        while let Some((text, form)) = self.libraries.declared.first().cloned() {
            self.libraries.user.remove(&text);
            let name = LibraryName::of_definition(&form);
            if let Err(error) = name.and_then(|name| self.library(&name)) {
                return self.report(error);
            }
        }
        self.forms.truncate(needed);
        self.libraries.user = imported;
    }

    pub fn built_in_library(&mut self, name: &str, span: Span) -> Result<Rc<Library>> {
        self.in_module(self.builtin, |this| {
            this.library(&LibraryName::known(name, span))
        })
    }

    /// The library that the current module means by `name`.
    pub fn library(&mut self, name: &LibraryName) -> Result<Rc<Library>> {
        let found = self.find_library(name);
        let is_built_in = matches!(found, Some(Found::File(Place::BuiltIn(_))));
        self.check_for_cycle(name, is_built_in)?;
        let form = match found {
            None => return Err(self.missing_library(name)),
            Some(Found::Loaded(library)) => return Ok(library),
            Some(Found::Declared(index)) => Some(self.libraries.declared.remove(index).1),
            Some(Found::File(place)) => self.read_library(name, place),
        };
        self.libraries
            .loading
            .push((name.text, is_built_in, name.span));
        let library = match form {
            Some(form) => self.nested(name.span, |this| {
                Ok(this.define_library(name, &form, is_built_in))
            }),
            None => Ok(Library {
                is_incomplete: true,
                ..Library::default()
            }),
        };
        self.libraries.loading.pop();
        let library = Rc::new(library?);
        (self.libraries.table(is_built_in)).insert(name.text, Rc::clone(&library));
        Ok(library)
    }

    pub fn has_library(&mut self, name: &LibraryName) -> bool {
        self.find_library(name).is_some()
            || self.libraries.loading.iter().any(|it| it.0 == name.text)
    }

    fn find_library(&mut self, name: &LibraryName) -> Option<Found> {
        let is_for_built_in = self.environment.module().role == Role::BuiltIn;
        let libraries = &self.libraries;
        let loaded = |table: &Table| table.get(&name.text).cloned().map(Found::Loaded);
        let built_in = || {
            loaded(&libraries.built_in)
                .or_else(|| self.files.find_built_in(&name.path).map(Found::File))
        };
        if is_for_built_in {
            return built_in();
        }
        let on_disk = |paths: Vec<PathBuf>| {
            let path = paths.into_iter().find(|path| path.is_file());
            path.map(Place::Disk).map(Found::File)
        };
        let (first, last) = self.search_paths(name);
        let declared = libraries.declared.iter().position(|it| it.0 == name.text);
        (loaded(&libraries.user).or(declared.map(Found::Declared)))
            .or_else(|| on_disk(first))
            .or_else(|| built_in().filter(|_| !name.is_private() || self.options.check_built_in))
            .or_else(|| on_disk(last))
    }

    /// The paths to try before the built-in libraries, and those to try after them.
    fn search_paths(&self, name: &LibraryName) -> (Vec<PathBuf>, Vec<PathBuf>) {
        let inside = |folder: &PathBuf| folder.join(&name.path);
        let first = self.options.search_first.iter().map(inside);
        let beside_program = self.files.program_folder().join(&name.path);
        let last = self.options.search_last.iter().map(inside);
        (first.chain([beside_program]).collect(), last.collect())
    }

    /// The `define-library` form for `name` in a file. Errors are reported.
    fn read_library(&mut self, name: &LibraryName, place: Place) -> Option<Syntax> {
        let file = self.files.sources.files.next_key();
        let forms = self.files.read_library(place, name.span);
        let forms = forms.map_err(|errors| errors.into_iter().for_each(|it| self.report(it)));
        let forms = forms.ok()?;
        let (mut wanted, mut other) = (None, None);
        for form in forms {
            match LibraryName::of_definition(&form) {
                Ok(defined) if defined.text == name.text => wanted = Some(form),
                Ok(defined) => {
                    self.libraries.declared.push((defined.text, form));
                    other = Some(defined);
                }
                Err(error) => {
                    self.report(error);
                    return None;
                }
            }
        }
        if wanted.is_none() {
            let file = &self.files.sources.files[file].name;
            let error =
                Diagnostic::error(name.span, format!("{file} does not define {}", name.text));
            let label = |error: Diagnostic, it: LibraryName| {
                error.label(it.span, "it defines this instead")
            };
            self.report(other.into_iter().fold(error, label));
        }
        wanted
    }

    fn check_for_cycle(&self, name: &LibraryName, is_built_in: bool) -> Result<()> {
        let loading = &self.libraries.loading;
        let Some(first) = (loading.iter()).position(|it| (it.0, it.1) == (name.text, is_built_in))
        else {
            return Ok(());
        };
        let mut error = Diagnostic::error(name.span, format!("{} imports itself", name.text));
        let mut cycle = name.text.to_string();
        for &(library, _, span) in &loading[first + 1..] {
            error = error.label(span, format!("{library} is imported here"));
            cycle += &format!(" → {library}");
        }
        Err(error.note(format!("the cycle is {cycle} → {}", name.text)))
    }

    fn missing_library(&self, name: &LibraryName) -> Diagnostic {
        let error = Diagnostic::error(name.span, format!("cannot find the library {}", name.text));
        if name.is_private() {
            return error.note("the private libraries of hoist are only for its own use");
        }
        let (first, last) = self.search_paths(name);
        let show = |path: PathBuf| path.display().to_string();
        let tried = (first.into_iter().map(show))
            .chain(["the built-in libraries".into()])
            .chain(last.into_iter().map(show));
        let error = error.note(format!(
            "tried:\n  {}",
            tried.collect::<Vec<_>>().join("\n  ")
        ));
        error.help(match self.similar_library(name) {
            _ if name.path.starts_with("rnrs") => {
                "that is a library of R6RS: try (scheme base)".into()
            }
            Some(similar) => format!("did you mean {similar}?"),
            None if self.options.built_in.is_empty() => {
                "at run time, a library must be one of the program's or in HOIST_LIBRARY_PATH"
                    .into()
            }
            None => "`-I FOLDER` adds a folder to the search".into(),
        })
    }
}
