use crate::project::Project;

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
