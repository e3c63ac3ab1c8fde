//! `Build` finds a dependency's classes in any build that Cargo can make, and sees them as rustc does.

use crate::build_script::{cargo, prints};
use crate::dependencies::manifest;
use crate::project::Project;
use crate::scanner::exported;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

const ZOO: &str = r#"pub const HAS_TAIL: bool = cfg!(feature = "tail");
sod::sod_class! {
    #![sod(header = "animal.h")]
    class Animal: SodObject { legs: i32; #[cfg(feature = "tail")] tail: i32; }
}"#;

/// Only `Build` reads `api.rs`.
const KENNEL: &str = r#"pub fn report() -> String {
    let header = include_str!(concat!(env!("OUT_DIR"), "/sod/include/animal.h"));
    format!("Rust {}, C {}", zoo::HAS_TAIL, header.contains("int32_t tail;"))
}"#;

const MAIN: &str = r#"fn main() { println!("{}", kennel::report()); }"#;
const WITH_TAIL: &str = "Rust true, C true\n";
const WITHOUT_TAIL: &str = "Rust false, C false\n";
const WARNING: &str = "warning: C depends on a feature of a dependency";

/// These tests' packages have the same names, and so the same files in the target directory.
fn take_turn() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A project whose `folder` has `zoo`, its subclasser `kennel`, and a `sod-rs` with an empty macro.
/// `source` says where a package of a given name comes from.
fn packages(folder: &str, source: impl Fn(&str) -> String) -> Project {
    let project = Project::new(&[]);
    let write = |path: &str, text: &str| project.write(&format!("{folder}/{path}"), text);
    write("sod-rs/Cargo.toml", &manifest("sod-rs", "[lib]\nname = 'sod'"));
    write("sod-rs/src/lib.rs", "#[macro_export] macro_rules! sod_class { ($($t:tt)*) => {} }");
    let zoo =
        format!("[features]\ntail = []\n[dependencies]\nsod-rs = {{ {} }}\n", source("sod-rs"));
    write("zoo/Cargo.toml", &manifest("zoo", &zoo));
    write("zoo/src/lib.rs", ZOO);
    let kennel = format!(
        "[features]\nwagging = ['zoo/tail']\n[dependencies]\nzoo = {{ {} }}\n\
         [build-dependencies]\nsod-compiler = {{ {}, features = ['build'] }}\n",
        source("zoo"),
        source("sod-compiler"),
    );
    write("kennel/Cargo.toml", &manifest("kennel", &kennel));
    write("kennel/build.rs", &script(""));
    write("kennel/api.rs", &exported("Dog", "zoo::Animal"));
    write("kennel/src/lib.rs", KENNEL);
    project.write("Cargo.lock", std::fs::read(checkout().join("Cargo.lock")).unwrap());
    project
}

fn script(settings: &str) -> String {
    format!(
        r#"fn main() {{ sod_compiler::Build::new().file("api.rs"){settings}.compile("c_side"); }}"#
    )
}

fn compiler() -> String {
    format!("path = '{}'", checkout().join("sod-compiler").display())
}

/// A workspace where `kennel` has a program, and its sibling `vet` wants animals with tails.
fn workspace() -> Project {
    let source = |name: &str| match name {
        "sod-compiler" => compiler(),
        _ => format!("path = '../{name}'"),
    };
    let project = packages(".", source);
    project.write("Cargo.toml", "[workspace]\nresolver = '3'\nmembers = ['kennel', 'vet']\n");
    project.write("kennel/src/main.rs", MAIN);
    let needs_tails = "[dependencies]\nzoo = { path = '../zoo', features = ['tail'] }";
    project.write("vet/Cargo.toml", manifest("vet", needs_tails));
    project.write("vet/src/lib.rs", "");
    project
}

fn append(project: &Project, file: &str, text: &str) {
    project.write(file, project.read(file) + text);
}

#[track_caller]
fn is_quiet_and_then_fresh(project: &Project, arguments: &str, expected: &str) {
    assert_eq!(prints(project, arguments), expected);
    let log = cargo(project, arguments).says(0, "Finished");
    assert!(!log.contains("Compiling") && !log.contains(WARNING), "{log}");
}

#[test]
#[ignore = "slow: it builds crates"]
#[cfg(target_os = "linux")]
fn features_are_those_of_this_very_command() {
    let (_turn, project) = (take_turn(), workspace());
    let for_tests = "[dev-dependencies]\nzoo = { path = '../zoo', features = ['tail'] }";
    append(&project, "kennel/Cargo.toml", for_tests);
    project.write("kennel/examples/show.rs", MAIN);
    project.write(".cargo/config.toml", "alias.wag = 'run -p kennel --features zoo/tail'");
    for (arguments, expected) in [
        ("run -p kennel", WITHOUT_TAIL),
        ("run --bin kennel", WITH_TAIL),
        ("run --manifest-path kennel/Cargo.toml -- --features zoo/tail", WITHOUT_TAIL),
        ("run -qpkennel -F zoo/tail", WITH_TAIL),
        ("r --package=kennel word --features zoo/tail", WITHOUT_TAIL),
        ("run -p kennel --example show", WITH_TAIL),
        ("run -p kennel", WITHOUT_TAIL),
        ("wag", WITH_TAIL),
    ] {
        assert_eq!(prints(&project, arguments), expected, "cargo {arguments}");
    }
    cargo(&project, "build").says(0, &format!("zoo/src/lib.rs:4:47: {WARNING}"));
}

#[test]
#[ignore = "slow: it builds crates"]
#[cfg(target_os = "linux")]
fn a_dependency_that_is_imported_by_its_file_has_its_own_features() {
    let (_turn, project) = (take_turn(), workspace());
    project.write("kennel/api.rs", "");
    let module = r#"import "../zoo/src/lib.rs";
code h: includes {
#include "animal.h"
}
code c: includes {
#include "pack.h"
}
class Wolf: Animal { }"#;
    project.write("kennel/pack.sod", module);
    project.write("kennel/build.rs", script(r#".file("pack.sod")"#));
    assert_eq!(prints(&project, "run -p kennel"), WITHOUT_TAIL);
    assert_eq!(prints(&project, "run -p kennel --features wagging"), WITH_TAIL);
}

#[test]
#[ignore = "slow: it builds crates"]
fn a_feature_that_is_certain_or_bears_on_no_class_causes_no_rebuild() {
    let (_turn, project) = (take_turn(), workspace());
    is_quiet_and_then_fresh(&project, "run -p kennel --features wagging", WITH_TAIL);

    project.write("kennel/build.rs", script(r#".cfg("feature=zoo/tail", false)"#));
    is_quiet_and_then_fresh(&project, "run -p kennel", WITHOUT_TAIL);

    project.write("kennel/build.rs", script(""));
    let elsewhere = r#"#[cfg(feature = "tail")] pub mod extra { sod::sod_class! { class Tail: SodObject { } } }"#;
    project.write(
        "zoo/src/lib.rs",
        ZOO.replace(r#"#[cfg(feature = "tail")] tail: i32;"#, "") + elsewhere,
    );
    is_quiet_and_then_fresh(&project, "run -p kennel", WITHOUT_TAIL);
}

#[test]
#[ignore = "slow: it builds crates"]
fn a_dependency_with_a_links_key_reports_its_features() {
    let (_turn, project) = (take_turn(), workspace());
    let zoo = project.read("zoo/Cargo.toml").replace("[features]", "links = 'the-zoo'\n[features]");
    let tools =
        format!("[build-dependencies]\nsod-compiler = {{ {}, features = ['build'] }}", compiler());
    project.write("zoo/Cargo.toml", zoo + &tools);
    project.write("zoo/build.rs", script(""));
    project.write("zoo/api.rs", "");
    is_quiet_and_then_fresh(&project, "run -p kennel", WITHOUT_TAIL);
    is_quiet_and_then_fresh(&project, "run --bin kennel", WITH_TAIL);
}

#[test]
#[ignore = "slow: it builds crates"]
fn a_superclass_may_come_from_a_dev_dependency() {
    let (_turn, project) = (take_turn(), workspace());
    project.write("vet/src/lib.rs", "pub use zoo::Animal as Patient;");
    append(&project, "kennel/Cargo.toml", "[dev-dependencies]\nvet.path = '../vet'");
    project.write("kennel/api.rs", exported("Dog", "vet::Patient"));
    assert_eq!(prints(&project, "run -p kennel --features wagging"), WITH_TAIL);
}

/// A registry that is only ever a name for its replacement.
const SHELF: &str = "registries.shelf.index = 'file:///shelf'\n\
                     source.shelf = { registry = 'file:///shelf', replace-with = 'local' }\n";

#[test]
#[ignore = "slow: it builds crates"]
fn a_frozen_build_needs_no_dev_dependency() {
    let (_turn, project) = (take_turn(), workspace());
    // The index lists a package that cannot be fetched.
    project.write(".cargo/config.toml", format!("{SHELF}source.local.local-registry = 'shelf'"));
    let checksum = "0".repeat(64);
    let entry = format!(
        r#"{{"name":"absent","vers":"1.0.0","deps":[],"features":{{}},"cksum":"{checksum}"}}"#
    );
    project.write("shelf/index/ab/se/absent", entry);
    let absent = "[dev-dependencies]\nabsent = { version = '1', registry = 'shelf' }";
    append(&project, "kennel/Cargo.toml", absent);
    cargo(&project, "metadata --format-version=1").says(101, "absent");
    assert_eq!(prints(&project, "run --frozen -p kennel --features wagging"), WITH_TAIL);
}

#[test]
#[ignore = "slow: it builds crates"]
fn a_vendored_package_finds_its_vendored_dependency() {
    let _turn = take_turn();
    let from_shelf = |_: &str| "version = '*', registry-index = 'file:///shelf'".to_owned();
    let project = packages("vendor", from_shelf);
    for package in ["kennel", "sod-rs", "zoo"] {
        project.write(&format!("vendor/{package}/.cargo-checksum.json"), r#"{"files":{}}"#);
    }
    append(
        &project,
        "vendor/kennel/Cargo.toml",
        &format!("[dev-dependencies]\nabsent = {{ {} }}", from_shelf("")),
    );
    // `sod-rs` only comes by a patch with a relative path.
    std::fs::rename(project.path("vendor/sod-rs"), project.path("patched")).unwrap();
    let app = format!(
        "[workspace]\n[dependencies]\nkennel = {{ version = '1', registry = 'shelf', features = ['wagging'] }}\n\
         [patch.shelf]\nsod-rs.path = 'patched'\nsod-compiler = {{ {} }}",
        compiler()
    );
    project.write("Cargo.toml", manifest("vendored-app", &app));
    project.write("src/main.rs", MAIN);
    // Elsewhere, the script cannot learn of an option on the command line.
    let (file, option) = match cfg!(target_os = "linux") {
        true => ("vendored.toml", " --config ./vendored.toml"),
        false => (".cargo/config.toml", ""),
    };
    let vendor = project.path("vendor");
    project.write(file, format!("{SHELF}source.local.directory = '{}'", vendor.display()));
    prints(&project, &format!("tree{option}"));
    assert_eq!(prints(&project, &format!("run --frozen{option}")), WITH_TAIL);
}
