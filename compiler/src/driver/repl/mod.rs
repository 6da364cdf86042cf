//! `hoist repl`.
//!
//! The evaluator lives in compiled programs, so the REPL is one: `session.scm`, compiled on first
//! use and kept in the user's cache. Piped input goes straight to it. On a terminal, hoist stays
//! beside it to edit lines, which keeps the line editor out of every other program's runtime.

mod editor;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, IsTerminal};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::{env, fs};

use hoist_syntax::Diagnostic;

use super::execute::{MemoryFile, Runner, cannot_start};
use super::report::Reporter;
use super::{Failure, built_in, compile, output};
use crate::cli::CompileFlags;

pub fn run(flags: &CompileFlags, reporter: Reporter) -> Result<(), Failure> {
    let runner = Runner::new(flags.code.target, &cached_session(flags, reporter)?)?;
    let mut session = runner.command(Path::new("hoist"));
    let mut folders = compile::library_path(&flags.source);
    folders.extend_from_slice(&flags.source.search_last);
    let folders = env::join_paths(folders).map_err(|_| {
        Diagnostic::new("the REPL cannot use a library folder with `:` in its name")
    })?;
    session.env("HOIST_LIBRARY_PATH", folders);
    if io::stdin().is_terminal() {
        let history = user_file("XDG_STATE_HOME", ".local/state", "history");
        Ok(editor::converse(session, flags.source.standard, history)?)
    } else {
        Err(cannot_start(&session.exec()).into())
    }
}

/// The cache has one file for each standard: an executable, then a digest of what it was made from.
fn cached_session(flags: &CompileFlags, reporter: Reporter) -> Result<Vec<u8>, Failure> {
    let library = built_in::files()?;
    let mut hasher = DefaultHasher::new();
    let binaries = [env::current_exe().ok(), flags.link.runtime.clone()];
    let versions = binaries.map(|path| path?.metadata().map(|m| (m.len(), m.modified().ok())).ok());
    let (source, code, link) = (&flags.source, &flags.code, &flags.link);
    let settings = format!("{code:?} {link:?} {:?}", source.features);
    (versions, library, settings).hash(&mut hasher);
    let digest = hasher.finish().to_le_bytes();

    let name = format!("repl-{}", source.standard.name);
    let cache = user_file("XDG_CACHE_HOME", ".cache", &name);
    let cached = cache.as_ref().and_then(|path| fs::read(path).ok());
    if let Some(executable) = cached.filter(|bytes| bytes.ends_with(&digest)) {
        return Ok(executable);
    }
    if io::stdin().is_terminal() {
        reporter.note("compiling the REPL, which the next start will reuse");
    }
    let program = MemoryFile::new(program(library).as_bytes(), false)?;
    let mut executable = super::executable(&program.path(), flags, reporter)?;
    executable.extend(digest);
    if let Some(path) = cache {
        // Without a cache the next start is only slower.
        let _ = output::write(&path, &executable, output::PLAIN);
    }
    Ok(executable)
}

/// `eval` can import the libraries that its program imports, so the session imports them all.
fn program(library: &[built_in::File]) -> String {
    let imports: String = (library.iter())
        .filter_map(|(path, _)| path.strip_suffix(".sld"))
        .filter(|name| !name.starts_with("hoist/private/"))
        .map(|name| format!(" (only ({}))", name.replace('/', " ")))
        .collect();
    format!("(import{imports})\n{}", include_str!("session.scm"))
}

/// A file in hoist's part of an XDG base directory, if that exists or can be made.
fn user_file(variable: &str, default: &str, name: &str) -> Option<PathBuf> {
    let base = env::var_os(variable).map(PathBuf::from);
    let base = base.filter(|path| path.is_absolute());
    let folder = (base.or_else(|| Some(env::home_dir()?.join(default)))?).join("hoist");
    fs::create_dir_all(&folder).ok()?;
    Some(folder.join(name))
}
