use crate::project::Project;

#[test]
fn a_class_that_one_invocation_imports_serves_other_modules() {
    let rust = r#"
        mod c { sod_class! { unsafe import "middle.sod"; } }
        sod_class! { #![sod(header = "leaf.h")] class Leaf: c::Root { } }
        use c::*;"#;
    let project = Project::new(&[
        ("root.sod", "class Root: SodObject { }"),
        ("middle.sod", r#"import "root.sod"; class Middle: Root { }"#),
        ("lib.rs", rust),
        ("top.sod", r#"import "lib.rs"; class Top: Leaf, Middle { }"#),
    ]);
    assert!(project.sod("-p -th lib.rs").ok().contains("#include \"root.h\""));
    assert!(project.sod("--explain=Top top.sod").ok().contains("Middle"));
}

#[test]
fn a_c_class_cannot_give_one_positional_owner_to_two_methods() {
    let rust = r#"sod_class! { #![sod(header = "bin.h")]
        class Bin: SodObject { fn one(&self, x: Box<X>) { } }
        class Late: Bin { [role = after] fn bin.one(&self, x: Box<X>) { } }
    }"#;
    let translate = |base| {
        let module = format!(r#"import "lib.rs"; class Mine: {base} {{ }}"#);
        Project::new(&[("lib.rs", rust), ("mine.sod", &module)]).sod("-tc mine.sod")
    };
    translate("Bin").ok();
    translate("Late").says(2, "mine.sod:1:24: error: two methods on `bin.one` need its `Box<X>`");
}

#[test]
fn the_importers_directory_comes_first_and_then_the_module_path_in_order() {
    let project = Project::new(&[
        ("src/top.sod", r#"import "base"; class Top: Base { }"#),
        ("one/base.sod", "class Base: SodObject { }"),
        ("two/base.sod", "class Base: SodObject { }"),
    ]);
    let found = |flags: &str, path: &str| {
        let text = project.sod(&format!("{flags} --explain=Base src/top")).ok();
        assert!(text.starts_with(&format!("class Base ({path}:1)")), "{text}");
    };
    found("-I one --include=two", "one/base.sod");
    found("-I absent -Itwo -Ione", "two/base.sod");
    project.sod("-I absent src/top").says(2, "it is not in `src` or `absent`");
    project.write("src/base.sod", "class Base: SodObject { }");
    found("-I one", "src/base.sod");
}

#[test]
fn a_module_is_read_once_and_produces_no_files() {
    let project = Project::new(&[
        (
            "top.sod",
            r#"import "lib/left"; import "lib/right.sod"; class Top: Left, Right, Base { }"#,
        ),
        ("lib/left.sod", r#"import "base"; class Left: Base { }"#),
        ("lib/right.sod", r#"import "../lib/base"; class Right: Base { }"#),
        ("lib/base.sod", "class Base: SodObject { }"),
    ]);
    project.sod("-th top").ok();
    assert_eq!(project.list(""), ["lib", "top.h", "top.sod"]);
}

#[test]
fn a_mistake_in_a_shared_module_is_reported_once() {
    let project = Project::new(&[
        ("a.sod", r#"import "c";"#),
        ("b.sod", r#"import "c";"#),
        ("c.sod", "class C: D { }"),
    ]);
    project.sod("-th a b").says(2, "Finished with 1 error\n");
    assert_eq!(project.list(""), ["a.sod", "b.sod", "c.sod"]);
}

#[test]
fn cycles_are_named() {
    let project = Project::new(&[
        ("a.sod", r#"import "b";"#),
        ("b.sod", r#"import "a";"#),
        ("me.sod", r#"import "me";"#),
    ]);
    project
        .sod("a")
        .says(2, "b.sod:1:8: error: import cycle: `a.sod` imports `b.sod` imports `a.sod`");
    project.sod("me").says(2, "import cycle: `me.sod` imports `me.sod`");
}

#[test]
fn imports_nest_64_deep() {
    let project = Project::new(&[("m0.sod", "")]);
    for level in 1..=64 {
        project.write(&format!("m{level}.sod"), format!("import \"m{}\";", level - 1));
    }
    project.sod("m63").ok();
    project.sod("m64").says(2, "imports nest more than 64 deep");
}
