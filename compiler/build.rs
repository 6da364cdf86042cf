//! Puts the runtime and the standard library inside the compiler, so that it is one file.
//!
//! The runtime is a static library for each target, built by a second Cargo because it needs its
//! own profile and targets. `HOIST_RUNTIME_TARGETS` is `none`, `host` or `all`; by default the
//! other target is built if the toolchain can. `HOIST_CROSS_RUSTC` names a `rustc` for that one.

use std::error::Error;
use std::ffi::OsString;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const TARGETS: [&str; 2] = ["x86_64-unknown-linux-gnu", "aarch64-unknown-linux-gnu"];

const RUNTIME_SOURCES: [&str; 9] = [
    "Cargo.lock",
    "Cargo.toml",
    "compiler/syntax",
    "runtime/Cargo.toml",
    "runtime/abi",
    "runtime/datum",
    "runtime/heap",
    "runtime/natural",
    "runtime/src",
];

fn main() -> Result<()> {
    let root = Path::new(&env::var("CARGO_MANIFEST_DIR")?).with_file_name("");
    let out = PathBuf::from(env::var("OUT_DIR")?);

    let mut runtimes = String::new();
    // `out` is TARGET/PROFILE/build/PACKAGE/out. Debug and release builds share one runtime.
    let folder = out.ancestors().nth(4).unwrap_or(&out).join("embedded");
    // Most of a runtime's build takes one core, so one Cargo builds all that one `rustc` can.
    for group in wanted_runtimes()?.chunk_by(|one, other| one.1 == other.1) {
        let targets: Vec<_> = group.iter().map(|&(target, _)| target).collect();
        build_runtimes(&root, &folder, &targets, &group[0].1)?;
        for target in targets {
            let built = folder.join(target).join("runtime/libhoist_runtime.a");
            let archive = out.join(format!("{target}.a"));
            if !strip(&built, &archive)? {
                fs::copy(&built, &archive)?;
            }
            writeln!(runtimes, "({target:?}, include_bytes!({archive:?})),")?;
        }
    }
    fs::write(out.join("runtimes.rs"), format!("&[{runtimes}]"))?;

    let folder = root.join("runtime/lib");
    watch(&folder);
    let mut library = String::new();
    for file in files_under(&folder)? {
        let name = file.strip_prefix(&folder)?;
        writeln!(library, "({name:?}, include_str!({file:?})),")?;
    }
    fs::write(out.join("library.rs"), format!("&[{library}]"))?;
    Ok(())
}

/// The targets to build a runtime for, each with the `rustc` to use.
fn wanted_runtimes() -> Result<Vec<(&'static str, OsString)>> {
    let wanted = setting("HOIST_RUNTIME_TARGETS").unwrap_or_default();
    let wanted = wanted.to_string_lossy();
    if !["", "none", "host", "all"].contains(&&*wanted) {
        return Err("HOIST_RUNTIME_TARGETS must be none, host or all".into());
    }
    // Clippy links nothing, and Cargo keeps its output apart from that of real builds.
    if wanted == "none" || env::var_os("CLIPPY_ARGS").is_some() {
        return Ok(Vec::new());
    }
    let rustc = env::var_os("RUSTC").ok_or("RUSTC is not set")?;
    let host = env::var("TARGET")?;
    let mut runtimes = Vec::new();
    for target in TARGETS {
        if target == host {
            runtimes.push((target, rustc.clone()));
        } else if wanted != "host" {
            let cross = setting("HOIST_CROSS_RUSTC").unwrap_or_else(|| rustc.clone());
            if wanted == "all" || has_standard_library(&cross, target)? {
                runtimes.push((target, cross));
            }
        }
    }
    Ok(runtimes)
}

fn has_standard_library(rustc: &OsString, target: &str) -> Result<bool> {
    let folder = target_library_folder(rustc, target)?;
    // `rustup target add` rewrites this list, after which the next build gains the runtime.
    let components = folder.with_file_name("").with_file_name("components");
    if components.exists() {
        watch(&components);
    }
    Ok(folder.is_dir())
}

fn target_library_folder(rustc: &OsString, target: &str) -> Result<PathBuf> {
    let output = Command::new(rustc)
        .args(["--print", "target-libdir", "--target", target])
        .output()?;
    Ok(String::from_utf8(output.stdout)?.trim_end().into())
}

fn build_runtimes(root: &Path, folder: &Path, targets: &[&str], rustc: &OsString) -> Result<()> {
    for source in RUNTIME_SOURCES {
        watch(&root.join(source));
    }
    let status = Command::new(env::var_os("CARGO").ok_or("CARGO is not set")?)
        .current_dir(root)
        .args(["build", "--quiet", "--locked", "--package", "hoist-runtime"])
        .args(["--profile", "runtime"])
        .args(targets.iter().flat_map(|target| ["--target", target]))
        .env("CARGO_TARGET_DIR", folder)
        .env("CARGO_BUILD_BUILD_DIR", folder)
        .env("RUSTC", rustc)
        // This also displaces the user's flags: compiled programs must run on a baseline CPU.
        .env("CARGO_ENCODED_RUSTFLAGS", "-Crelocation-model=static")
        .env_remove("RUSTC_WORKSPACE_WRAPPER")
        .status()?;
    if !status.success() {
        return Err(format!("cannot build the runtime for {}", targets.join(" and ")).into());
    }
    Ok(())
}

/// Copies an archive without its debugging information and bitcode, which are most of its size and
/// would slow every link. Not every toolchain ships the tool for that.
fn strip(from: &Path, to: &Path) -> Result<bool> {
    let rustc = env::var_os("RUSTC").ok_or("RUSTC is not set")?;
    let tools = target_library_folder(&rustc, &env::var("HOST")?)?.with_file_name("bin");
    let status = Command::new(tools.join("rust-objcopy"))
        .args(["--strip-debug", "--remove-section=.llvmbc"])
        .args([from, to])
        .status();
    Ok(status.is_ok_and(|status| status.success()))
}

/// Sorted, so that the compiler is the same on each build.
fn files_under(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(files_under(&path)?);
        } else if path.extension().is_some_and(|e| e == "sld" || e == "scm") {
            files.push(path);
        }
    }
    files.sort_by(|one, other| one.as_os_str().cmp(other.as_os_str()));
    Ok(files)
}

fn setting(name: &str) -> Option<OsString> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var_os(name).filter(|value| !value.is_empty())
}

fn watch(path: &Path) {
    println!("cargo::rerun-if-changed={}", path.display());
}
