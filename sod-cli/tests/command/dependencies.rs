//! Superclasses in other crates. These packages are only read, never built.

use crate::project::{Project, SOD, run};
use crate::scanner::exported;

pub fn manifest(name: &str, rest: &str) -> String {
    format!("[package]\nname = \"{name}\"\nversion = \"1.0.0\"\nedition = \"2024\"\n{rest}")
}

/// A package `app`, whose dependency `zoo` re-exports the classes of `life`.
fn packages() -> Project {
    let life = format!(
        "mod private {{ {} #[cfg(feature = \"pets\")] {} }} pub use private::*;",
        exported("Animal", "SodObject"),
        exported("Pet", "Animal")
    );
    Project::new(&[
        ("zoo/sod/Cargo.toml", &manifest("sod-rs", "")),
        ("zoo/sod/src/lib.rs", ""),
        (
            "zoo/life/Cargo.toml",
            &manifest(
                "life",
                "[lib]\npath = \"life.rs\"\n[features]\npets = []\n[dependencies]\nsod-rs.path = \"../sod\"",
            ),
        ),
        ("zoo/life/life.rs", &life),
        (
            "zoo/Cargo.toml",
            &manifest(
                "zoo",
                "[features]\npets = [\"life/pets\"]\n[dependencies]\nlife.path = \"life\"",
            ),
        ),
        ("zoo/src/lib.rs", "pub mod prelude { pub use ::life::*; }"),
    ])
}

fn precedence_list(project: &Project, dependency: &str, source: &str) -> crate::project::Run {
    project.write(
        "app/Cargo.toml",
        manifest("app", &format!("[workspace]\n[dependencies]\n{dependency}")),
    );
    project.write("app/src/lib.rs", source);
    let mut command = project.command(SOD);
    run(command.args(["--explain=Dog", "app/src/lib.rs"]).env("CARGO_HOME", project.path("home")))
}

#[test]
fn renamed_dependencies_and_their_features_are_followed() {
    let project = packages();
    let renamed = r#"the-park = { package = "zoo", path = "../zoo", features = ["pets"] }"#;
    for (uses, path) in [
        ("", "the_park::prelude::Pet"),
        ("use the_park::prelude::*;", "Pet"),
        ("extern crate the_park as p;", "p::prelude::Pet"),
    ] {
        let text = precedence_list(&project, renamed, &(exported("Dog", path) + uses)).ok();
        assert!(text.contains("Dog, Pet, Animal, SodObject"), "{text}");
    }
    precedence_list(&project, "zoo.path = \"../zoo\"", &exported("Dog", "zoo::prelude::Pet"))
        .says(2, "cannot find the `sod_class!` that defines `zoo::prelude::Pet`");
}

#[test]
fn git_dependencies_are_followed() {
    let project = packages();
    for arguments in
        ["init -q", "add .", "-c user.name=t -c user.email=t -c commit.gpgsign=false commit -qm t"]
    {
        assert_eq!(
            run(project.command("git").args(["-C", "zoo"]).args(arguments.split(' '))).status,
            0
        );
    }
    let dependency = format!("zoo.git = 'file://{}'", project.path("zoo").display());
    let text =
        precedence_list(&project, &dependency, &exported("Dog", "zoo::prelude::Animal")).ok();
    assert!(text.contains("Dog, Animal, SodObject"), "{text}");
}

#[test]
fn a_module_may_subclass_what_the_imported_crate_uses() {
    let project = packages();
    project.write("app/src/pack.sod", r#"import "lib.rs"; class Wolf: Animal { }"#);
    let source =
        r#"pub use zoo::prelude::Animal; sod_class! { unsafe import "pack"; class Dog: Wolf { } }"#;
    let text = precedence_list(&project, "zoo.path = \"../zoo\"", source).ok();
    assert!(text.contains("Dog, Wolf, Animal, SodObject"), "{text}");
}

#[test]
fn cargos_complaint_is_passed_on() {
    precedence_list(&packages(), "zoo.path = \"../absent\"", &exported("Dog", "zoo::Animal"))
        .says(2, "`cargo metadata` failed");
}

#[test]
fn what_a_block_takes_from_a_dependency_hides_the_modules_class() {
    for uses in ["use zoo::prelude::Animal;", "use zoo::prelude::*;"] {
        let dog = exported("Dog", "Animal");
        let source = format!(
            "sod_class! {{ class Toy: SodObject {{ }} class Animal: Toy {{ }} }} fn f() {{ {uses} {dog} }}"
        );
        let text = precedence_list(&packages(), "zoo.path = \"../zoo\"", &source).ok();
        assert!(text.contains("Dog, Animal, SodObject"), "{text}");
    }
}

#[test]
fn registry_dependencies_are_followed() {
    let project = Project::new(&[
        (
            ".cargo/config.toml",
            "[source.crates-io]\nreplace-with = 'local'\n[source.local]\ndirectory = 'vendor'",
        ),
        ("vendor/sod-rs/Cargo.toml", &manifest("sod-rs", "")),
        ("vendor/sod-rs/src/lib.rs", ""),
        ("vendor/sod-rs/.cargo-checksum.json", r#"{"files":{}}"#),
        ("vendor/zoo/Cargo.toml", &manifest("zoo", "[dependencies]\nsod-rs = '1'")),
        ("vendor/zoo/src/lib.rs", &exported("Animal", "SodObject")),
        ("vendor/zoo/.cargo-checksum.json", r#"{"files":{}}"#),
    ]);
    let text = precedence_list(&project, "zoo = '1'", &exported("Dog", "zoo::Animal")).ok();
    assert!(text.contains("Dog, Animal, SodObject"), "{text}");
}
