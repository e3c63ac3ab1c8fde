//! A scratch folder to run commands in.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

pub const SOD: &str = env!("CARGO_BIN_EXE_sod");

pub const GREETER: &str = r#"code h: includes {
#include <stdio.h>
#include <sod/sod.h>
}
code c: includes {
#include "greeter.h"
}
[nick = grt, link = SodObject]
class Greeter: SodObject {
  void greet(FILE *to) { fputs("hello\n", to); }
}
code c: user {
int main(void) { SOD_DECL(Greeter, g, NO_KWARGS); Greeter_greet(g, stdout); return 0; }
}
"#;

pub struct Project(TempDir);

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Project {
    pub fn new(files: &[(&str, &str)]) -> Project {
        let project = Project(TempDir::new().unwrap());
        files.iter().for_each(|(path, text)| project.write(path, text));
        project
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), bytes).unwrap();
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    /// The names in a folder, sorted.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> =
            entries.map(|each| each.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.0.path());
        command
    }

    /// `arguments` are separated by spaces.
    pub fn sod(&self, arguments: &str) -> Run {
        run(self.command(SOD).args(arguments.split_whitespace()))
    }
}

pub fn run(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let status = output.status.code().expect("it was killed by a signal");
    Run { status, stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

impl Run {
    /// Standard output, after success with nothing to complain of.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!((self.status, self.stderr.as_str()), (0, ""), "{}", self.stderr);
        self.stdout
    }

    /// Standard error, which must hold `text`.
    #[track_caller]
    pub fn says(self, status: i32, text: &str) -> String {
        assert!(
            self.status == status && self.stderr.contains(text),
            "status {}:\n{}",
            self.status,
            self.stderr
        );
        self.stderr
    }
}
