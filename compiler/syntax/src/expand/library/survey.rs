//! Searches through all the built-in libraries, for the hints in error messages and for tests.

use super::name::{is_private, of_path, srfi_number};
use super::{Export, LibraryName};
use crate::diagnostic::Result;
use crate::environment::Binding;
use crate::expand::Expander;
use crate::options::Options;
use crate::source::Span;
use crate::standard::{R7RS_LIBRARIES, Standard};
use crate::symbol::Symbol;

pub struct ExportedName {
    pub name: &'static str,
    pub is_syntax: bool,
}

/// The name of each public built-in library, with its exports.
pub fn public_exports(options: Options) -> Result<Vec<(String, Vec<ExportedName>)>> {
    let mut expander = Expander::new(options);
    let span = Span::start_of(
        expander
            .files
            .sources
            .add(String::new(), String::new(), true),
    );
    let describe = |export: &Export| ExportedName {
        name: export.name.as_str(),
        is_syntax: !matches!(export.binding, Binding::Variable(_)),
    };
    let mut libraries = Vec::new();
    for name in expander.public_libraries() {
        expander.begin_top_level_form(span);
        let library = expander.built_in_library(&name, span)?;
        libraries.push((name, library.exports.iter().map(describe).collect()));
    }
    expander
        .diagnostics
        .into_iter()
        .next()
        .map_or(Ok(libraries), Err)
}

impl Expander {
    /// The public built-in libraries: R7RS-small's, the SRFIs by number, and then the others.
    fn public_libraries(&self) -> Vec<String> {
        let names = self.options.built_in.iter().filter_map(|it| of_path(it.0));
        let mut names: Vec<String> = names.filter(|name| !is_private(name)).collect();
        names.sort_by_cached_key(|name| {
            let small = R7RS_LIBRARIES.iter().position(|it| it == name);
            (
                small.unwrap_or(usize::MAX),
                srfi_number(name).unwrap_or(u32::MAX),
                name.clone(),
            )
        });
        names
    }

    /// The libraries that export `name`, the most standard first.
    pub fn exporters(&mut self, name: Symbol, span: Span) -> Vec<String> {
        let mut libraries = self.public_libraries();
        libraries.retain(|library| self.does_export(library, name, span));
        libraries
    }

    /// A standard under which a file without imports sees `name`.
    pub fn standard_with(&mut self, name: Symbol, span: Span) -> Option<&'static Standard> {
        let mut standards = Standard::ALL.iter();
        standards.find(|standard| self.does_export(&standard.top_level(), name, span))
    }

    fn does_export(&mut self, library: &str, name: Symbol, span: Span) -> bool {
        self.begin_top_level_form(span);
        let library = self.built_in_library(library, span);
        library.is_ok_and(|library| library.exports.iter().any(|it| it.name == name))
    }

    pub(super) fn similar_library(&self, name: &LibraryName) -> Option<String> {
        let name = name.text.as_str();
        let is_close =
            |it: &String| srfi_number(name).is_none() && strsim::osa_distance(it, name) <= 2;
        self.public_libraries().into_iter().find(is_close)
    }
}
