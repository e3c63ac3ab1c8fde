//! Builds the plug-in with its makefile, and loads it.

use sod_test_toolchain::{
    available, cargo_build, checked_for_memory_errors, copy_files, make, stdout_of,
};
use std::path::Path;
use std::process::Command;
use tempfile::TempDir;

const HOST: &str = env!("CARGO_BIN_EXE_filter");
const PLUG_IN: &str = "plugins/smooth.so";
const EXPECTED: &str = "Smooth < Clip < Mean < Filter < SodObject: [6.0, 12.0, 14.0, 12.0]\n";

/// The plug-in, built against the host's source as `edit` leaves it.
fn plug_in(edit: impl Fn(String) -> String) -> Option<TempDir> {
    if !available("make") {
        return None;
    }
    let folder = TempDir::new().unwrap();
    let files = ["plugins/Makefile", "plugins/smooth.sod", "src/filter.rs"];
    copy_files(env!("CARGO_MANIFEST_DIR"), folder.path(), &files);
    let source = folder.path().join("src/filter.rs");
    std::fs::write(&source, edit(std::fs::read_to_string(&source).unwrap())).unwrap();
    stdout_of(&mut make(&folder.path().join("plugins")));
    Some(folder)
}

#[test]
fn the_host_uses_a_class_that_it_had_never_seen() {
    let Some(folder) = plug_in(|source| source) else { return };
    let mut host = checked_for_memory_errors(HOST);
    assert_eq!(stdout_of(host.arg(folder.path().join(PLUG_IN))), EXPECTED);
}

#[test]
fn link_time_optimization_keeps_what_the_plug_in_needs() {
    let Some(folder) = plug_in(|source| source) else { return };
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("lto");
    let options = ["--release", "--config=profile.release.lto=true", "--target-dir"];
    let arguments = [&["-p", env!("CARGO_PKG_NAME")], &options[..], &[target.to_str().unwrap()]];
    let mut host = Command::new(cargo_build(&arguments.concat(), "filter"));
    assert_eq!(stdout_of(host.arg(folder.path().join(PLUG_IN))), EXPECTED);
}

#[test]
fn a_plug_in_for_another_version_of_the_host_is_refused() {
    let Some(folder) = plug_in(|source| source.replace("gain: f64", "gain: f32")) else { return };
    let output = Command::new(HOST).arg(folder.path().join(PLUG_IN)).output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(1), &b""[..]));
    assert!(message.contains("Filter__sod_") && message.contains("_is_stale_"), "{message}");
}
