//! What a session knows of names: for completion, for `,apropos`, and for hints.
//!
//! Besides those in view there is the *catalogue*, which has a line for each public built-in
//! library, whether or not it is in the executable: its name and those that it exports, between
//! tabs. In the REPL each of those is a whole usage, such as `(car pair)`. Other programs need it
//! only for hints, and have each name under its first library alone.
//!
//! A line is sorted, and each entry starts with a digit for how much of the one before it to
//! repeat: `0vector-map`, `;!`, `7ref`. That halves its size.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::session::Session;
use crate::environment::module::Module;
use crate::expand::Expander;
use crate::expand::doubts::FOREIGN_KEYWORDS;
use crate::expand::library::survey::public_exports;
use crate::expand::similar::most_similar;
use crate::options::Options;
use crate::source::Span;
use crate::symbol::Symbol;
use crate::syntax::Mark;

impl Expander {
    pub(super) fn catalogue(&mut self, span: Span) -> String {
        let mut lines = String::new();
        // Finding the usages takes time, and only one of hoist's own programs can show them.
        if self.options.program_text.is_some() {
            let options = Options {
                program_text: None,
                ..self.options.clone()
            };
            for (library, exports) in public_exports(options).unwrap_or_default() {
                let usages = exports
                    .into_iter()
                    .map(|it| it.usage.unwrap_or(it.name.into()));
                lines += &line(&library, usages.collect());
            }
            return lines;
        }
        let mut seen = FxHashSet::default();
        for name in self.public_libraries() {
            self.begin_top_level_form(span);
            let library = self.built_in_library(&name, span).unwrap_or_default();
            let new = library.exports.iter().filter(|it| seen.insert(it.name));
            lines += &line(&name, new.map(|it| it.name.to_string()).collect());
        }
        lines
    }
}

fn line(library: &str, mut usages: Vec<String>) -> String {
    usages.sort_unstable();
    let (mut line, mut before) = (library.to_owned(), "");
    for usage in &usages {
        let pairs = before.bytes().zip(usage.bytes());
        let shared = pairs.take_while(|&(a, b)| a == b && a.is_ascii());
        let shared = shared.take(usize::from(b'~' - b'0')).count();
        line += &format!("\t{}{}", char::from(b'0' + shared as u8), &usage[shared..]);
        before = usage;
    }
    line + "\n"
}

fn name_in(usage: &str) -> &str {
    let name = usage.trim_start_matches('(').split([' ', ')']).next();
    name.unwrap_or(usage)
}

fn names(module: &Module) -> impl Iterator<Item = Symbol> {
    let unmarked = module.entries().filter(|it| it.0.mark == Mark::NONE);
    unmarked.map(|(identifier, _)| identifier.symbol)
}

impl Session {
    /// Each usage with its library, the most standard libraries first.
    fn exports(&self) -> impl Iterator<Item = (String, &str)> {
        let lines = self.catalogue.lines().filter_map(|it| it.split_once('\t'));
        lines.flat_map(|(library, entries)| {
            let mut usage = String::new();
            entries.split('\t').map(move |entry| {
                usage.truncate(usize::from(entry.as_bytes()[0] - b'0'));
                usage += &entry[1..];
                (usage.clone(), library)
            })
        })
    }

    fn interaction(&self) -> &Module {
        &self.expander.environment.modules[self.interaction]
    }

    /// The names of the interaction environment, in order.
    pub fn names_in_view(&self) -> Vec<&'static str> {
        let mut names: Vec<_> = names(self.interaction()).map(Symbol::as_str).collect();
        names.sort_unstable();
        names
    }

    /// A line for each name that contains `part`, with its usage and the libraries that export it.
    pub fn apropos(&self, part: &str) -> String {
        let mut found: BTreeMap<_, Vec<&str>> = BTreeMap::new();
        let exports = Vec::from_iter(self.exports().filter(|it| name_in(&it.0).contains(part)));
        for (usage, library) in &exports {
            let key = (name_in(usage), usage.as_str());
            found.entry(key).or_default().push(library);
        }
        let exported: FxHashSet<_> = found.keys().map(|it| it.0).collect();
        for (identifier, entry) in self.interaction().entries() {
            let name = identifier.symbol.as_str();
            let origin = match entry.import {
                _ if identifier.mark != Mark::NONE || !name.contains(part) => continue,
                Some(_) if exported.contains(name) => continue,
                Some(import) => import.library.as_str(),
                None => "defined here",
            };
            found.entry((name, name)).or_default().push(origin);
        }
        let lines = found.iter();
        (lines.map(|((_, usage), origins)| format!("{usage:39} {}\n", origins.join(", "))))
            .collect()
    }

    /// What to do about a name that evaluated code has found unbound.
    pub fn hints(&self, name: &str) -> Vec<String> {
        if let Some((_, library)) = self.exports().find(|it| name_in(&it.0) == name) {
            return vec![format!("{library} exports it: add `(import {library})`")];
        }
        if let Some(foreign) = FOREIGN_KEYWORDS.iter().find(|it| it.0 == name) {
            return vec![format!("`{name}` is not part of R7RS: {}", foreign.1)];
        }
        let name = Symbol::new(name);
        let mut modules = self.expander.environment.modules.values().rev();
        let home = modules.find(|it| it.implicit.contains_key(&name));
        let similar = home.and_then(|it| most_similar(name, names(it)));
        Vec::from_iter(similar.map(|it| format!("did you mean `{it}`?")))
    }
}
