//! Builds the plug-in with its makefile, and loads it.

use sod_test_toolchain::{
    available, cargo_build, cc, checked_for_memory_errors, copy_files, executable, is_for_windows,
    make, on_target, stdout_of,
};
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

const EXPECTED: &str = "Smooth < Clip < Mean < Filter < SodObject: [6.0, 12.0, 14.0, 12.0]\n";

fn host() -> PathBuf {
    match is_for_windows() {
        true => cargo_build(&["-p", env!("CARGO_PKG_NAME")], &executable("filter")),
        false => env!("CARGO_BIN_EXE_filter").into(),
    }
}

/// A copy of the plug-in's sources, with the host's as `edit` leaves it.
struct PlugIn(TempDir);

impl PlugIn {
    fn new(edit: impl Fn(String) -> String) -> Option<PlugIn> {
        let folder = TempDir::new().unwrap();
        let files = ["plugins/Makefile", "plugins/smooth.sod", "src/filter.rs"];
        copy_files(env!("CARGO_MANIFEST_DIR"), folder.path(), &files);
        let source = folder.path().join("src/filter.rs");
        std::fs::write(&source, edit(std::fs::read_to_string(&source).unwrap())).unwrap();
        available("make").then_some(PlugIn(folder))
    }

    fn make(&self, host: &Path) -> Command {
        let mut make = make(&self.0.path().join("plugins"));
        if is_for_windows() {
            let tools =
                [format!("CC={}", cc()), format!("DLLTOOL={}", cc()).replace("gcc", "dlltool")];
            make.arg("smooth.dll").args(tools).arg(format!("HOST={}", host.display()));
        }
        make
    }

    fn build(&self, host: &Path) -> PathBuf {
        stdout_of(&mut self.make(host));
        self.0.path().join("plugins/smooth").with_extension(if is_for_windows() {
            "dll"
        } else {
            "so"
        })
    }
}

#[test]
fn the_host_uses_a_class_that_it_had_never_seen() {
    let (Some(plug_in), host) = (PlugIn::new(|source| source), host()) else { return };
    assert_eq!(stdout_of(checked_for_memory_errors(&host).arg(plug_in.build(&host))), EXPECTED);
}

#[test]
fn a_plug_in_for_another_version_of_the_host_is_refused() {
    let edit = |source: String| source.replace("gain: f64", "gain: f32");
    let (Some(plug_in), host) = (PlugIn::new(edit), host()) else { return };
    // On Windows it does not even link, and 2 is how make fails.
    let (output, status) = match is_for_windows() {
        true => (plug_in.make(&host).output().unwrap(), 2),
        false => (on_target(&host).arg(plug_in.build(&host)).output().unwrap(), 1),
    };
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(status), &b""[..]));
    assert!(message.contains("Filter__sod_") && message.contains("_is_stale_"), "{message}");
}
