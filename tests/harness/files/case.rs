//! A Scheme file that is a test, with the settings in its leading comments and its expected files.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use libtest_mimic::Failed;
use similar::TextDiff;

use crate::support::{Scratch, in_checkout};

#[derive(Clone)]
pub struct Case(pub PathBuf);

impl Case {
    /// Such as `programs/numbers/exact`.
    pub fn name(&self) -> String {
        let path = self.0.strip_prefix(in_checkout("tests")).unwrap();
        path.with_extension("").display().to_string()
    }

    /// The words after `;; KEY:` in the comments that open the file.
    pub fn setting(&self, key: &str) -> Vec<String> {
        let bytes = fs::read(&self.0).unwrap();
        let prefix = format!(";; {key}:");
        (String::from_utf8_lossy(&bytes).lines())
            .take_while(|line| line.starts_with(';') || line.starts_with("#!") || line.is_empty())
            .filter_map(|line| line.strip_prefix(&prefix))
            .flat_map(|words| words.split_whitespace().map(str::to_owned))
            .collect()
    }

    /// The file of the same name with another extension.
    pub fn companion(&self, extension: &str) -> PathBuf {
        self.0.with_extension(extension)
    }

    /// The compiler, set to work on this file. It runs in the file's folder, so that messages and
    /// flags hold short paths.
    pub fn hoist(&self, scratch: &Scratch, arguments: &str) -> Command {
        let mut command = scratch.hoist_command(arguments);
        command.current_dir(self.0.parent().unwrap());
        command.arg(self.0.file_name().unwrap()).arg("--verify");
        command.args(self.setting("flags"));
        command
    }
}

/// Makes `text` the expected contents of a file, if the tester has asked for that.
pub fn bless(path: &Path, text: &str) {
    if env::var_os("HOIST_BLESS").is_some_and(|value| value == "1") {
        fs::write(path, text).unwrap();
    }
}

pub fn compare_with_file(path: &Path, actual: &str) -> Result<(), Failed> {
    let name = path.display();
    let expected = fs::read(path).map_err(|error| format!("cannot read {name}: {error}"))?;
    compare(
        &name.to_string(),
        &String::from_utf8_lossy(&expected),
        actual,
    )
}

pub fn compare(name: &str, expected: &str, actual: &str) -> Result<(), Failed> {
    if expected == actual {
        return Ok(());
    }
    let difference = TextDiff::from_lines(expected, actual);
    let difference = difference.unified_diff().header(name, "actual").to_string();
    Err(format!("{difference:.6000}").into())
}
