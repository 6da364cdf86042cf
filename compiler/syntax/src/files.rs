//! Source files, on disk and built in.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use hoist_datum::{Atom, Lexer, Mode, Token};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::read::{Decoded, decode, read};
use crate::source::{FileId, Sources, Span};
use crate::symbol::Symbol;
use crate::syntax::Syntax;

/// The most source text in one compilation, which keeps offsets within 32 bits.
const BYTE_LIMIT: usize = 1 << 28;
/// The least that a file counts for, which stops files that include each other ever more often.
const FILE_COST: usize = 1 << 12;

/// Where a file is.
#[derive(Clone, PartialEq, Eq)]
pub enum Place {
    Disk(PathBuf),
    /// An index into the table of built-in files.
    BuiltIn(usize),
}

pub type Forms = Result<Vec<Syntax>, Vec<Diagnostic>>;

struct Origin {
    place: Place,
    /// The same for every path to one file.
    identity: Place,
    /// The file name in the `include` that asked for this file.
    included_at: Option<Span>,
    /// Whether that was a `load` instead.
    is_loaded: bool,
}

impl Origin {
    fn new(place: Place, included_at: Option<Span>) -> Self {
        Self {
            identity: identity(&place),
            place,
            included_at,
            is_loaded: false,
        }
    }
}

pub struct Files {
    pub sources: Sources,
    /// The data that contain themselves. See [`crate::syntax::Node::Cycle`].
    pub cycles: Vec<Syntax>,
    pub opened: Vec<PathBuf>,
    origins: FxHashMap<FileId, Origin>,
    built_in: &'static [(&'static str, &'static str)],
    program_text: Option<String>,
    /// The folders of libraries that come before the program's, and those that come after it.
    library_folders: (Vec<PathBuf>, Vec<PathBuf>),
    mode: Mode,
    takes_sicp_line: bool,
    /// The latest text of each file that the running program has loaded.
    loaded: FxHashMap<String, FileId>,
    bytes_left: usize,
}

impl Files {
    pub fn new(options: &Options) -> Self {
        Self {
            sources: Sources::default(),
            cycles: Vec::new(),
            opened: Vec::new(),
            origins: FxHashMap::default(),
            built_in: options.built_in,
            program_text: options.program_text.clone(),
            library_folders: (options.search_first.clone(), options.search_last.clone()),
            mode: options.standard.mode,
            takes_sicp_line: options.standard.has_traditional_names(),
            loaded: FxHashMap::default(),
            bytes_left: BYTE_LIMIT,
        }
    }

    pub fn find_built_in(&self, path: &str) -> Option<Place> {
        let index = self.built_in.iter().position(|file| file.0 == path);
        index.map(Place::BuiltIn)
    }

    /// The folder of the program's file.
    pub fn program_folder(&self) -> &Path {
        let folder = self.opened.first().and_then(|path| path.parent());
        folder.unwrap_or(Path::new(""))
    }

    /// The folder of the user's file that a span is in.
    pub fn folder_of(&self, span: Span) -> PathBuf {
        match self.origins.get(&span.file).map(|origin| &origin.place) {
            Some(Place::Disk(path)) => path.parent().unwrap_or(path).into(),
            _ => self.program_folder().into(),
        }
    }

    /// `file:line`, for a place in one of the user's files.
    pub fn location(&self, span: Span) -> Option<String> {
        let origin = self.origins.get(&span.file)?;
        let name = &self.sources.files[span.file].name;
        let (line, _) = self.sources.position(span);
        matches!(origin.place, Place::Disk(_)).then(|| format!("{name}:{line}"))
    }

    /// The forms of the program, and an empty span at its start.
    pub fn read_program(&mut self, path: &Path) -> Result<(Vec<Syntax>, Span), Vec<Diagnostic>> {
        let file = self.sources.files.next_key();
        let forms = self.read(Place::Disk(path.into()), false, None, None)?;
        Ok((forms, Span::start_of(file)))
    }

    pub fn read_library(&mut self, place: Place, imported_at: Span) -> Forms {
        self.read(place, false, Some(imported_at), None)
    }

    /// The identifiers in the user's files, in order, each once. This reads the files again.
    pub fn mentioned_names(&self) -> Vec<Symbol> {
        let (mut names, mut seen) = (Vec::new(), FxHashSet::default());
        for file in self.sources.files.values().filter(|it| !it.is_built_in) {
            let (mut lexer, mut text) = (Lexer::new(self.mode), file.text.chars());
            loop {
                let name = match lexer.token(&mut text) {
                    Ok(Token::End) => break,
                    Ok(Token::Atom(Atom::Symbol(name)) | Token::Abbreviation(name)) => {
                        Symbol::new(name)
                    }
                    _ => continue,
                };
                names.extend(seen.insert(name).then_some(name));
            }
        }
        names
    }

    /// Reads the file `name`. It is sought beside the file that `span` is in, then in the folders
    /// of libraries, and then in the working folder.
    pub fn include(&mut self, name: &str, span: Span, fold_case: bool) -> Forms {
        let beside = |path: &Path| path.parent().unwrap_or(path).join(name);
        let seek = |first: PathBuf| {
            let (before, after) = &self.library_folders;
            let folders = (before.iter().map(PathBuf::as_path))
                .chain([self.program_folder()])
                .chain(after.iter().map(PathBuf::as_path));
            let others = folders.map(|folder| folder.join(name)).chain([name.into()]);
            let found = [first.clone()]
                .into_iter()
                .chain(others)
                .find(|it| it.exists());
            Place::Disk(found.unwrap_or(first))
        };
        let place = match self.origins.get(&span.file).map(|origin| &origin.place) {
            Some(Place::Disk(path)) => seek(beside(path)),
            Some(&Place::BuiltIn(index)) => {
                let path = normalise(&beside(Path::new(self.built_in[index].0)));
                let missing = || vec![Diagnostic::error(span, format!("no built-in file {path}"))];
                self.find_built_in(&path).ok_or_else(missing)?
            }
            None => seek(name.into()),
        };
        self.check_for_cycle(&identity(&place), span)
            .map_err(|error| vec![error])?;
        self.read(place, fold_case, Some(span), Some(span))
    }

    /// The forms of the file that a `load` at `span` names, if that is a plain file which reads.
    /// `looks_beside` has it sought beside the program too.
    pub fn load(&mut self, name: &str, span: Span, looks_beside: bool) -> Option<Vec<Syntax>> {
        let origin = self.origins.get(&span.file)?;
        let loader = match &origin.place {
            Place::Disk(path) if looks_beside || origin.is_loaded => Some(path.as_path()),
            _ => None,
        };
        let path = find_loaded(name, loader);
        // These are another file for each process.
        let is_special = ["/dev", "/proc"].iter().any(|it| path.starts_with(it));
        let place = (path.is_file() && !is_special).then_some(Place::Disk(path))?;
        self.check_for_cycle(&identity(&place), span).ok()?;
        let file = self.sources.files.next_key();
        let forms = self.read(place, false, Some(span), Some(span)).ok()?;
        self.origins.get_mut(&file)?.is_loaded = true;
        Some(forms)
    }

    /// The forms of a file that the running program loads, up to its first error.
    pub fn read_loaded(&mut self, name: &str, text: &str) -> (Vec<Syntax>, Option<Diagnostic>) {
        let mut source = decode(text.as_bytes());
        let new = self.sources.files.next_key();
        // A file that is loaded again and again is kept once.
        let is_same = |it: &FileId| self.sources.files[*it].text == source.text;
        let file = self
            .loaded
            .get(name)
            .copied()
            .filter(is_same)
            .unwrap_or(new);
        let (forms, errors) = self.parse(&mut source, file, self.mode);
        if file == new {
            self.sources.add(name.into(), source.text, false);
            self.loaded.insert(name.into(), file);
            self.origins
                .insert(file, Origin::new(Place::Disk(name.into()), None));
        }
        (forms, errors.into_iter().next())
    }

    fn check_for_cycle(&self, included: &Place, span: Span) -> Result<(), Diagnostic> {
        let includer = |span: &Span| self.origins.get(&span.file)?.included_at;
        let chain: Vec<Span> = std::iter::successors(Some(span), includer).collect();
        let is_included =
            |span: &Span| (self.origins.get(&span.file)).is_some_and(|it| it.identity == *included);
        let Some(first) = chain.iter().position(is_included) else {
            return Ok(());
        };
        let cycle = chain[..=first].iter().rev().chain([&chain[first]]);
        let names: Vec<&str> = cycle.map(|it| &*self.sources.files[it.file].name).collect();
        let error = Diagnostic::error(span, format!("{} includes itself", names[0]));
        Err(error.note(format!("the cycle is {}", names.join(" → "))))
    }

    fn read(
        &mut self,
        place: Place,
        fold_case: bool,
        wanted_at: Option<Span>,
        included_at: Option<Span>,
    ) -> Forms {
        let is_built_in = self.program_text.is_some() || matches!(place, Place::BuiltIn(_));
        let (name, mut source, mut mode) = match &place {
            Place::Disk(path) => {
                let source = self.text_of(path).map_err(|error| {
                    let error = Diagnostic::io(format!("cannot read {}", path.display()), &error);
                    vec![error.label_if_known(wanted_at, "")]
                })?;
                (path.display().to_string(), source, self.mode)
            }
            &Place::BuiltIn(index) => {
                let (path, text) = self.built_in[index];
                (format!("<hoist>/{path}"), Decoded::clean(text), Mode::R7RS)
            }
        };
        mode.fold_case |= fold_case;
        let file = self.sources.files.next_key();
        let (forms, errors) = self.parse(&mut source, file, mode);
        self.sources.add(name, source.text, is_built_in);
        self.origins.insert(file, Origin::new(place, included_at));
        if errors.is_empty() {
            Ok(forms)
        } else {
            Err(errors)
        }
    }

    fn parse(
        &mut self,
        source: &mut Decoded,
        file: FileId,
        mode: Mode,
    ) -> (Vec<Syntax>, Vec<Diagnostic>) {
        if self.takes_sicp_line {
            source.comment_out_sicp_line();
        }
        read(source, file, mode, &mut self.cycles)
    }

    fn text_of(&mut self, path: &Path) -> io::Result<Decoded> {
        let mut bytes = Vec::new();
        // The program is the first file to be read.
        match self.program_text.take() {
            Some(text) => bytes = text.into(),
            None => {
                _ = (File::open(path)?.take(self.bytes_left as u64 + 1)).read_to_end(&mut bytes)?
            }
        }
        let left = self.bytes_left.checked_sub(bytes.len().max(FILE_COST));
        self.bytes_left = left.unwrap_or(0);
        if left.is_none() {
            let megabytes = BYTE_LIMIT >> 20;
            return Err(io::Error::other(format!(
                "the source text exceeds {megabytes} MiB"
            )));
        }
        if !self.opened.iter().any(|known| known == path) {
            self.opened.push(path.into());
        }
        Ok(decode(&bytes))
    }
}

/// The file that `load` means: the one in the working folder, or else one beside `loader`. As in
/// MIT Scheme, the extension may be left out.
pub fn find_loaded(name: &str, loader: Option<&Path>) -> PathBuf {
    let folders = [Some(Path::new("")), loader.and_then(Path::parent)];
    let names = [name.to_owned(), format!("{name}.scm")];
    let mut paths =
        (names.iter()).flat_map(|name| folders.iter().flatten().map(move |it| it.join(name)));
    paths
        .find(|it| it.exists() && !it.is_dir())
        .unwrap_or(name.into())
}

fn identity(place: &Place) -> Place {
    match place {
        Place::Disk(path) => Place::Disk(path.canonicalize().unwrap_or_else(|_| path.clone())),
        Place::BuiltIn(_) => place.clone(),
    }
}

/// Resolves `.` and `..`, since the built-in files are in a table and not in folders.
fn normalise(path: &Path) -> String {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => _ = normal.pop(),
            Component::Normal(name) => normal.push(name),
            _ => {}
        }
    }
    normal.display().to_string()
}
