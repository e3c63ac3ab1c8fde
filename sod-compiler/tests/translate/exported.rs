//! The C side of exported invocations.

use crate::project::Project;
use sod_compiler::diagnostics::Diagnostics;
use sod_compiler::emit::c;
use sod_compiler::model::{ClassId, Model};
use sod_compiler::source::Sources;
use sod_compiler::symbols::stamps;
use sod_test_toolchain::cc;

const SHAPE: &str = include_str!("programs/shape.rs");

#[test]
fn the_header_stands_alone_and_keeps_docs_as_comments() {
    let project = Project::new();
    let loaded = project.translate("shape.rs", SHAPE);
    project.compiles_as_cxx("#include \"api/shape.h\"\n#include \"api/shape.h\"\nShape *shape;\n");
    let header = project.read("api/shape.h");
    for wanted in [
        "#ifndef API_SHAPE_H\n",
        "#include <stdbool.h>\n#include <stdint.h>\n#include <stdio.h>\n#include <sod/sod.h>\n",
        "/**\n * A shape. * / / * ? ?/\n *\n * It ends in a backslash \\\n */\n",
        "  /** Its sides \\ */\n  uint8_t sides;\n",
        "/** Draws it. */\n",
    ] {
        assert!(header.contains(wanted), "{wanted} is not in\n{header}");
    }
    assert!(!header.contains("#line"));
    let sink = &mut Diagnostics::default();
    assert_eq!(header, c::header(&loaded.model, &Sources::default(), loaded.module, sink));
}

#[test]
fn a_c_subclass_calls_the_parts_of_a_rust_class() {
    let project = Project::new();
    let shape = project.translate("shape.rs", SHAPE).model;
    let stamps =
        stamps(&shape, ClassId(2)).into_iter().map(|stamp| format!("const char {stamp} = 0;\n"));
    project.write(
        "rust.c",
        include_str!("programs/shape_stand_in.c").to_owned() + &stamps.collect::<String>(),
    );
    project.module("square", include_str!("programs/square.sod"));
    let sources = ["square.c", "api/shape.c", "rust.c"];
    project.passes_everywhere(&sources);
    assert_eq!(
        cc().build(project.path(), &[&["-I.", "sod.c"], &sources[..]].concat())
            .run_to_abort(&["bare"]),
        "fatal error: class 'Square' needs keyword 'state'"
    );
}

#[test]
fn stamps_are_the_same_from_a_description() {
    let text = SHAPE.replace("visible: bool;", "alignas(16) int wide;");
    let mut diagnostics = Diagnostics::default();
    let syntax = sod_compiler::syntax::parse_rust(
        None,
        text.parse().unwrap(),
        &mut |_| true,
        &mut diagnostics,
    );
    let mut model = Model::default();
    model.salt = Some("salt".into());
    let mut resolver = sod_compiler::loader::Imports {
        loader: &mut Default::default(),
        rust: &mut crate::project::Invocations,
        directory: "".as_ref(),
    };
    model.add_module(syntax, None, &mut resolver, &mut diagnostics);
    assert_eq!(diagnostics.error_count(), 0);
    let mut other = Model::default();
    let described = other.absorb(&model.describe(ClassId(2))).unwrap();
    assert_eq!(stamps(&other, described), stamps(&model, ClassId(2)));
}
