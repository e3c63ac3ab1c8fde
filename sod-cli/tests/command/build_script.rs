//! `Build`, in real crates.

use crate::dependencies::manifest;
use crate::project::{Project, Run, run};
use crate::scanner::exported;
use std::path::Path;

/// A package whose build script calls `settings` on a `Build`.
fn package(name: &str, settings: &str, files: &[(&str, &str)]) -> Project {
    let project = Project::new(files);
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let root = workspace.display();
    let manifest = format!(
        "[package]\nname = '{name}'\nedition = '2024'\n[workspace]\n[features]\nmore-classes = []\n\
         [build-dependencies]\nsod-compiler = {{ path = '{root}/sod-compiler', features = ['build'] }}\n\
         [dependencies]\nsod-c-runtime.path = '{root}/sod-c-runtime'\n"
    );
    project.write("Cargo.toml", manifest);
    project.write("Cargo.lock", std::fs::read(workspace.join("Cargo.lock")).unwrap());
    script(&project, settings);
    project
}

fn script(project: &Project, settings: &str) {
    let main = format!(
        "fn main() {{ let mut build = sod_compiler::Build::new(); build{settings}; build.compile(\"c_side\"); }}"
    );
    project.write("build.rs", main);
}

pub fn cargo(project: &Project, arguments: &str) -> Run {
    // `tests/crates` needs the same build of the compiler.
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let mut command = project.command(env!("CARGO"));
    run(command.arg("--offline").args(arguments.split(' ')).env("CARGO_TARGET_DIR", target))
}

#[track_caller]
pub fn prints(project: &Project, arguments: &str) -> String {
    let Run { status, stdout, stderr } = cargo(project, arguments);
    assert_eq!(status, 0, "{stderr}");
    stdout
}

const COUNTER: &str = r#"
code h: includes {
#include <sod/sod.h>
}
code c: includes {
#include "counter.h"
#include "step size.h"
}
[nick = ctr] class Counter: SodObject { int n = 0; int next() { return me->ctr.n += STEP; } }
"#;

const COUNT: &str = r#"#include "counter.h"
int from_rust(void);
int count(void) { SOD_DECL(Counter, c, NO_KWARGS); Counter_next(c); return Counter_next(c) + from_rust() + EXTRA; }
"#;

const LIBRARY: &str = r#"use sod_c_runtime as _;
unsafe extern "C" { pub safe fn count() -> i32; }
#[unsafe(no_mangle)] extern "C" fn from_rust() -> i32 { 100 }
#[test] fn unit() { assert_eq!(count(), 1102); }
"#;

#[test]
#[ignore = "slow: it builds crates"]
fn every_kind_of_target_links_and_changes_are_noticed() {
    let main = r#"fn main() { print!("{}", counting::count()); }"#;
    let project = package(
        "counting",
        r#".files(["sod/counter.sod", "c/count.c"]).cc().define("EXTRA", "1000")"#,
        &[
            ("sod/counter.sod", COUNTER),
            ("sod/step size.h", "#define STEP 1\n"),
            ("c/count.c", COUNT),
            ("src/lib.rs", LIBRARY),
            ("src/main.rs", main),
            ("examples/show.rs", main),
            ("tests/outside.rs", "#[test] fn outside() { assert_eq!(counting::count(), 1102); }"),
        ],
    );
    assert_eq!(prints(&project, "test --lib --tests").matches("1 passed").count(), 2);
    assert_eq!(prints(&project, "run --example show"), "1102");
    assert_eq!(prints(&project, "run"), "1102");
    project.write("notes.txt", "nothing depends on this");
    assert!(!cargo(&project, "build").stderr.contains("Compiling counting"));

    project.write("sod/step size.h", "#define STEP 2\n");
    assert_eq!(prints(&project, "run"), "1104");
    project.write("sod/counter.sod", COUNTER.replace("n = 0", "n = 10"));
    assert_eq!(prints(&project, "run"), "1114");
    project.write("c/count.c", COUNT.replace("+ EXTRA", ""));
    assert_eq!(prints(&project, "run"), "114");

    project.write("sod/counter.sod", format!("{COUNTER}code c: stray {{ int stray; }}"));
    cargo(&project, "build").says(0, "sod/counter.sod:10:9: warning: ");
    project.write("sod/counter.sod", COUNTER.replace(": SodObject", ": SodObjet"));
    cargo(&project, "build")
        .says(101, "sod/counter.sod:9:29: error: unknown superclass `SodObjet`");
    project.write("sod/counter.sod", COUNTER.replace("STEP", "undeclared"));
    cargo(&project, "build").says(101, "sod/counter.sod:9:");
    project.write("sod/counter.sod", COUNTER);
    script(&project, r#".file("c/count.c")"#);
    cargo(&project, "build").says(101, "counter.h");
}

#[test]
#[ignore = "slow: it builds crates"]
fn headers_follow_the_configuration_and_the_dependencies() {
    let api = [
        exported("Dog", "zoo::Animal"),
        format!(
            "#[cfg(all(feature = \"more-classes\", not(target_os = \"none\")))] {}",
            exported("Cat", "Dog")
        ),
        format!("#[cfg(custom)] {}", exported("Odd", "Dog")),
    ];
    // Only `Build` reads the classes: rustc is not given `api.rs`, and this `sod_class!` is empty.
    let zoo = exported("Animal", "SodObject") + &exported("Plant", "SodObject");
    let project = package(
        "headers",
        r#".file("api.rs")"#,
        &[
            ("api.rs", &api.concat()),
            ("src/main.rs", r#"fn main() { print!("{}", env!("HEADERS")); }"#),
            ("zoo/Cargo.toml", &manifest("zoo", "[dependencies]\nsod-rs.path = 'sod'")),
            ("zoo/src/lib.rs", &zoo),
            ("zoo/sod/Cargo.toml", &manifest("sod-rs", "[lib]\nname = 'sod'")),
            (
                "zoo/sod/src/lib.rs",
                "#[macro_export] macro_rules! sod_class { ($($token:tt)*) => {} }",
            ),
        ],
    );
    project.write("Cargo.toml", project.read("Cargo.toml") + "zoo.path = 'zoo'\n");
    cargo(&project, "build").says(101, "api.rs:3:3: error: cannot tell whether `custom` is set");

    let headers = |settings: &str, arguments: &str| {
        let tell = r#"println!("cargo::rustc-env=HEADERS={}", build.include_dir().display())"#;
        script(&project, &format!(r#".file("api.rs"){settings}; {tell}"#));
        project.list(&prints(&project, arguments)).join(" ")
    };
    assert_eq!(headers(r#".cfg("custom", true)"#, "run"), "animal.h dog.h odd.h sod");
    assert_eq!(headers(r#".cfg("custom", false)"#, "run"), "animal.h dog.h sod");
    assert_eq!(
        headers(
            r#".cfg("custom", false).dependency_headers("zoo")"#,
            "run --features more-classes"
        ),
        "animal.h cat.h dog.h plant.h sod"
    );
}

#[test]
#[ignore = "slow: it builds crates"]
#[cfg(target_os = "linux")]
fn a_host_may_offer_its_symbols_to_plug_ins() {
    let host = r#"use sod_c_runtime as _;
        unsafe extern "C" {
            fn dlopen(path: *const i8, flags: i32) -> *mut u8;
            fn dlsym(library: *mut u8, name: *const i8) -> Option<extern "C" fn() -> i32>;
        }
        #[unsafe(no_mangle)] extern "C" fn from_rust() -> i32 { 100 }
        fn main() { unsafe {
            let library = dlopen(c"./plugin.so".as_ptr().cast(), 2);
            if library.is_null() { return print!("refused"); }
            print!("{}", dlsym(library, c"count".as_ptr().cast()).unwrap()());
        } }"#;
    let files = [
        ("counter.sod", COUNTER),
        ("step size.h", "#define STEP 1\n"),
        ("count.c", COUNT),
        ("src/main.rs", host),
    ];
    let project = package("host", r#".file("counter.sod")"#, &files);
    project.sod("--runtime=runtime -th counter").ok();
    let arguments = ["-shared", "-fPIC", "-Iruntime", "-DEXTRA=0", "count.c", "-o", "plugin.so"];
    sod_test_toolchain::cc().compile(&project.path(""), &arguments).unwrap();
    std::fs::remove_file(project.path("counter.h")).unwrap();
    assert_eq!(prints(&project, "run"), "refused");
    script(&project, r#".file("counter.sod").export_symbols(true)"#);
    assert_eq!(prints(&project, "run"), "102");
}
