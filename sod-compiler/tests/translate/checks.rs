//! What the back end refuses.

use crate::project::Project;
use sod_compiler::diagnostics::Diagnostics;
use sod_compiler::emit::c;

/// Each diagnostic, after the text that it points at if that is in a `.sod` file.
fn diagnostics(file: &str, text: &str) -> Vec<String> {
    let project = Project::new();
    project.write(file, text);
    let loaded = project.load(file);
    let sources = &loaded.loader.sources;
    // Callers may ask for the outputs regardless.
    for output in [c::header, c::source] {
        output(&loaded.model, sources, loaded.module, &mut Diagnostics::default());
    }
    let shown = loaded.diagnostics.all.iter().map(|each| {
        let token = sources.locate(each.span).map_or("", |(_, range)| &text[range]);
        format!("{token}: {}: {}", each.severity.label(), each.message)
    });
    shown.collect()
}

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(diagnostics("m.sod", text), [expected]);
}

#[test]
fn constraints() {
    check(
        "code c: a [user a, a includes] { }",
        "includes: error: the constraints on `includes`, `user` and `a` contradict one another",
    );
    check("code h: a [a a] { }", "a: error: `a` is constrained to come before itself");
    check(
        "code h: stray { }",
        "stray: warning: no constraint mentions `stray`, so it goes just before `(user end)`",
    );
}

#[test]
fn keywords_of_c() {
    check("class Int: SodObject { }", "Int: error: the nickname `int` is a keyword of C");
    for (item, what) in [
        ("int default;", "a slot"),
        ("int default();", "a message"),
        ("initarg int default;", "a keyword"),
        ("void f(? int default) { }", "a keyword"),
        ("void f(int default) { }", "a variable"),
    ] {
        check(
            &format!("class A: SodObject {{ {item} }}"),
            &format!("default: error: `default` is a keyword of C, so it cannot name {what}"),
        );
    }
    assert!(diagnostics("m.sod", "class A: SodObject { void f(int default); }").is_empty());
}

#[test]
fn keywords_of_cxx() {
    check(
        "class new: SodObject { }",
        "new: error: `new` is a keyword of C++, so it cannot name a class",
    );
    check(
        "class A: SodObject { int new, new_; }",
        "new: error: C++ spells `new` as `new_`, which is taken",
    );
}

#[test]
fn macros_that_collide() {
    check(
        "class A_b: SodObject { void c(); } class A: SodObject { void b_c(); }",
        "b_c: error: the C macro `A_b_c` is for sending `a_b.c`, so it cannot be for sending `a.b_c`",
    );
    check(
        "class Gauge: SodObject { } instance Gauge gauge;",
        "gauge: error: static instance `gauge` is a macro in C, and would hide another `gauge`",
    );
}

#[test]
fn rust_names_matter_only_when_exported() {
    let class = "class A: SodObject { long: i32; größe: i32; }";
    assert!(diagnostics("m.rs", class).is_empty());
    assert_eq!(
        diagnostics("m.rs", &format!("#![sod(header = \"m.h\")] {class}")),
        [
            ": error: `long` is a keyword of C, so it cannot name a slot",
            ": error: `größe` is not ASCII, as names in C must be, so it cannot name a slot",
        ]
    );
}

#[test]
fn a_type_that_c_cannot_see_does_not_stop_the_output() {
    let text =
        "#![sod(header = \"m.h\")] class A: SodObject { fn f(&self, v: String? k: i32) { } }";
    assert_eq!(
        diagnostics("m.rs", text),
        [": error: `String` has no C type, and class `A` is exported to C"]
    );
}
