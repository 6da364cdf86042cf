//! The machines that hoist compiles for, and the tools that each needs.

use std::env;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use hoist_syntax::Diagnostic;

#[derive(Debug)]
pub struct Target {
    pub architecture: &'static str,
    pub triple: &'static str,
    /// The architecture as R7RS names it among the features.
    pub feature: &'static str,
    /// The Debian packages that hold a cross linker and a C library.
    cross_packages: &'static str,
}

pub const TARGETS: &[Target] = &[
    Target {
        architecture: "x86_64",
        triple: "x86_64-unknown-linux-gnu",
        feature: "x86-64",
        cross_packages: "gcc-x86-64-linux-gnu libc6-dev-amd64-cross",
    },
    Target {
        architecture: "aarch64",
        triple: "aarch64-unknown-linux-gnu",
        feature: "aarch64",
        cross_packages: "gcc-aarch64-linux-gnu libc6-dev-arm64-cross",
    },
];

const RUNTIMES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/runtimes.rs"));

/// Something that a target needs and this machine lacks.
pub struct Missing {
    what: String,
    /// The command that supplies it.
    remedy: String,
}

impl From<Missing> for Diagnostic {
    fn from(missing: Missing) -> Self {
        Diagnostic::new(missing.what).help(format!("to supply it, run: {}", missing.remedy))
    }
}

impl Target {
    pub fn host() -> &'static Target {
        TARGETS
            .iter()
            .find(|target| target.is_host())
            .unwrap_or(&TARGETS[0])
    }

    pub fn is_host(&self) -> bool {
        env::consts::OS == "linux" && env::consts::ARCH == self.architecture
    }

    /// The static library that the build script put inside this executable.
    pub fn runtime(&self) -> Result<&'static [u8], Missing> {
        let embedded = RUNTIMES.iter().find(|(triple, _)| *triple == self.triple);
        embedded.map(|&(_, bytes)| bytes).ok_or_else(|| Missing {
            what: format!("this hoist was built without a runtime for {}", self.triple),
            remedy: format!(
                "rustup target add {} && cargo install --locked --force --path compiler",
                self.triple
            ),
        })
    }

    /// The C compiler that drives the link.
    pub fn linker(&self) -> Result<PathBuf, Missing> {
        if self.is_host() {
            find_tool(&["cc", "gcc", "clang"], "gcc libc6-dev")
        } else {
            let debian = format!("{}-linux-gnu-gcc", self.architecture);
            let full = format!("{}-gcc", self.triple);
            find_tool(&[&debian, &full], self.cross_packages)
        }
    }

    /// What runs this target's executables, unless the machine itself does.
    pub fn emulator(&self) -> Result<Option<PathBuf>, Missing> {
        if self.is_host() {
            return Ok(None);
        }
        let qemu = format!("qemu-{}", self.architecture);
        find_tool(&[&qemu, &format!("{qemu}-static")], "qemu-user").map(Some)
    }

    /// Where a cross toolchain keeps the shared C library.
    pub fn system_root(&self) -> PathBuf {
        format!("/usr/{}-linux-gnu", self.architecture).into()
    }

    /// The entry that `hoist targets` shows.
    pub fn readiness(&self) -> String {
        let shown = |path: PathBuf| path.display().to_string();
        let runtime = self.runtime().map(|_| "built in".to_owned());
        let emulator = self.emulator();
        let emulator = emulator.map(|path| path.map_or("not needed".to_owned(), shown));
        let host = if self.is_host() { " (host)" } else { "" };
        let mut text = format!("{}{host}\n", self.triple);
        for (part, state) in [
            ("runtime", runtime),
            ("linker", self.linker().map(shown)),
            ("emulator", emulator),
        ] {
            text += &match state {
                Ok(detail) => format!("  {part:9} ready    {detail}\n"),
                Err(missing) => format!("  {part:9} missing  run: {}\n", missing.remedy),
            };
        }
        text
    }
}

/// The first of some programs that is on the `PATH`.
fn find_tool(names: &[&str], packages: &str) -> Result<PathBuf, Missing> {
    let path = env::var_os("PATH").unwrap_or_else(|| "/usr/bin:/bin".into());
    names
        .iter()
        .flat_map(|name| env::split_paths(&path).map(move |folder| folder.join(name)))
        .find(|candidate| is_executable(candidate))
        .ok_or_else(|| Missing {
            what: format!("cannot find `{}` on the PATH", names[0]),
            remedy: format!("apt-get install {packages}"),
        })
}

fn is_executable(path: &Path) -> bool {
    (path.metadata()).is_ok_and(|file| file.is_file() && file.permissions().mode() & 0o111 != 0)
}
