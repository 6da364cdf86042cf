//! Writes results so that a failure harms neither the earlier output nor a source file.

use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};

use hoist_syntax::Diagnostic;
use nix::sys::signal::{SigSet, SigmaskHow, Signal};

/// Permissions of a new file, before the umask.
pub const EXECUTABLE: u32 = 0o777;
pub const PLAIN: u32 = 0o666;

/// Refuses a destination that is one of the `sources`, under any name, or looks like a source.
pub fn check_destination(path: &Path, sources: &[PathBuf]) -> Result<(), Diagnostic> {
    let Ok(existing) = path.metadata() else {
        return Ok(());
    };
    let is_same = |source: &PathBuf| {
        (source.metadata()).is_ok_and(|s| (s.dev(), s.ino()) == (existing.dev(), existing.ino()))
    };
    let is_scheme = (path.extension().and_then(|extension| extension.to_str()))
        .is_some_and(|extension| ["scm", "sld", "sls", "sps", "ss"].contains(&extension));
    let name = path.display();
    let message = if existing.is_dir() {
        format!("the output `{name}` is a folder")
    } else if existing.is_file() && (is_scheme || sources.iter().any(is_same)) {
        format!("the output `{name}` would overwrite a source file")
    } else {
        return Ok(());
    };
    Err(Diagnostic::new(message).help("choose another name with `-o`"))
}

/// Replaces a file in one step: any reader sees all of the old contents or all of the new.
pub fn write(path: &Path, contents: &[u8], mode: u32) -> Result<(), Diagnostic> {
    replace(path, contents, mode)
        .map_err(|error| Diagnostic::io(format!("cannot write `{}`", path.display()), &error))
}

fn replace(path: &Path, contents: &[u8], mode: u32) -> io::Result<()> {
    // Renaming over /dev/null or a pipe would destroy it.
    if path.metadata().is_ok_and(|file| !file.is_file()) {
        return fs::write(path, contents);
    }
    // A symbolic link, such as /dev/stdout, stays one.
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let _uninterrupted = Uninterrupted::begin();
    let mut file = tempfile::Builder::new()
        .prefix(".hoist")
        .permissions(Permissions::from_mode(mode))
        .tempfile_in(path.parent().unwrap_or(&path))?;
    file.as_file_mut().write_all(contents)?;
    file.persist(&path)?;
    Ok(())
}

/// Writes to standard output. A reader that has seen enough, like `head`, is no error.
pub fn print(contents: &[u8]) -> Result<(), Diagnostic> {
    let mut stdout = io::stdout();
    match stdout.write_all(contents).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Diagnostic::io("cannot write to standard output", &error))
        }
        _ => Ok(()),
    }
}

/// A rule for make or ninja. Each source also gets an empty rule, so that it may be deleted.
pub fn dependency_rule(output: &Path, sources: &[PathBuf]) -> Vec<u8> {
    let names: Vec<_> = sources.iter().map(|source| escape(source)).collect();
    let mut rule = [&escape(output)[..], b": ", &names.join(&b' '), b"\n"].concat();
    for name in names.iter().skip(1) {
        rule.extend([name, &b":\n"[..]].concat());
    }
    rule
}

fn escape(path: &Path) -> Vec<u8> {
    let mut escaped = Vec::new();
    for &byte in path.as_os_str().as_bytes() {
        match byte {
            b' ' | b'#' | b':' => escaped.push(b'\\'),
            b'$' => escaped.push(b'$'),
            _ => {}
        }
        escaped.push(byte);
    }
    escaped
}

/// Holds back the signals that ask a process to stop. Temporary files made after this guard are
/// dropped before it, so Ctrl-C leaves none behind.
pub struct Uninterrupted(Option<SigSet>);

impl Uninterrupted {
    pub fn begin() -> Self {
        let signals = SigSet::from_iter([Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP]);
        Self(signals.thread_swap_mask(SigmaskHow::SIG_BLOCK).ok())
    }
}

impl Drop for Uninterrupted {
    fn drop(&mut self) {
        if let Some(earlier) = self.0 {
            // Setting a mask that the system gave us cannot fail.
            let _ = earlier.thread_set_mask();
        }
    }
}
