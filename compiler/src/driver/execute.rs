//! Starts an executable that exists only in memory, so that there is nothing to clean up after it.

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use hoist_syntax::Diagnostic;
use nix::sys::memfd::{MFdFlags, memfd_create};

use crate::target::Target;

pub struct Runner {
    target: &'static Target,
    emulator: Option<PathBuf>,
    executable: MemoryFile,
}

impl Runner {
    pub fn new(target: &'static Target, executable: &[u8]) -> Result<Self, Diagnostic> {
        let emulator = target.emulator()?;
        // An emulator opens the file after it has started, so it must inherit the descriptor.
        let executable = MemoryFile::new(executable, emulator.is_some())?;
        Ok(Self {
            target,
            emulator,
            executable,
        })
    }

    /// A command that runs the executable, with `name` as the first word of its command line.
    pub fn command(&self, name: &Path) -> Command {
        let Some(emulator) = &self.emulator else {
            let mut command = Command::new(self.executable.path());
            command.arg0(name);
            return command;
        };
        let mut command = Command::new(emulator);
        if std::env::var_os("QEMU_LD_PREFIX").is_none() {
            command.arg("-L").arg(self.target.system_root());
        }
        command.arg("-0").arg(name).arg(self.executable.path());
        command
    }
}

/// A file in no folder, which vanishes with the last process that has it open.
pub struct MemoryFile(File);

impl MemoryFile {
    pub fn new(contents: &[u8], is_inherited: bool) -> Result<Self, Diagnostic> {
        let mut flags = MFdFlags::empty();
        flags.set(MFdFlags::MFD_CLOEXEC, !is_inherited);
        let create = || -> io::Result<File> {
            let mut file = File::from(memfd_create("hoist", flags)?);
            file.write_all(contents)?;
            Ok(file)
        };
        create().map(Self).map_err(|error| cannot_start(&error))
    }

    pub fn path(&self) -> PathBuf {
        descriptor_path(self.0.as_fd())
    }
}

pub fn descriptor_path(descriptor: BorrowedFd) -> PathBuf {
    format!("/proc/self/fd/{}", descriptor.as_raw_fd()).into()
}

pub fn cannot_start(error: &io::Error) -> Diagnostic {
    Diagnostic::io("cannot start the program", error)
}
