//! Code that was built against an old header is refused.

use crate::project::Project;
use sod_compiler::model::ClassId;
use sod_compiler::symbols::stamps;
use sod_test_toolchain::{c_toolchains, cc};

const OLD: &str = "class Port: SodObject { int fd = 3; int get(? int k) { return me->port.fd; } }";
const NEW_BODIES: &str = "class Port: SodObject { int fd = 4; int get(? int k = 1) { return 7; } }";
const NEW_LAYOUT: &str =
    "class Port: SodObject { int pad, fd = 3; int get(? int k) { return 0; } }";

const CLIENT: &str = r#"#include <stdio.h>
#include "port.h"
int main(void) { SOD_DECL(Port, p, NO_KWARGS); printf("%d", p->port.fd); return 0; }
"#;

const COLLECTING: [&str; 4] =
    ["-I.", "-ffunction-sections", "-fdata-sections", "-Wl,--gc-sections"];

#[test]
fn a_client_outlives_new_bodies_but_not_a_new_layout() {
    let project = Project::new();
    project.write("client.c", CLIENT);
    // One of each compiler.
    for toolchain in c_toolchains().iter().step_by(3).chain(c_toolchains().last()) {
        project.module("port", OLD);
        toolchain
            .compile(project.path(), &[&COLLECTING[..3], &["-c", "client.c"]].concat())
            .unwrap();
        let link = [&COLLECTING[..], &["client.o", "port.c", "sod.c"]].concat();
        project.module("port", NEW_BODIES);
        assert_eq!(toolchain.build(project.path(), &link).run(&[]), "4");
        project.module("port", NEW_LAYOUT);
        let errors = toolchain.compile(project.path(), &link).unwrap_err();
        assert!(errors.contains("Port__sod_header_is_stale_so_recompile_"), "{errors}");
    }
}

#[test]
fn a_client_does_not_outlive_the_definition_of_a_slot_type() {
    let project = Project::new();
    let module = |members: &str, user: &str| {
        let types = format!(
            "code h: early_user {{ struct pad {{ {members} }}; }} code h: user {{ {user} }}"
        );
        project.module(
            "port",
            &format!("{types} {}", OLD.replace("int fd", "struct pad pad; int fd")),
        );
    };
    module("int a;", "");
    project.write("client.c", CLIENT);
    cc().compile(project.path(), &["-I.", "-c", "client.c"]).unwrap();
    module("int  a;", "void more(void);");
    assert_eq!(project.run(&cc(), &["client.o", "port.c"]), "3");
    module("int a, b;", "");
    let errors = cc().compile(project.path(), &["-I.", "client.o", "port.c", "sod.c"]).unwrap_err();
    assert!(errors.contains("Port__sod_slot_types_are_stale_so_recompile_"), "{errors}");
}

#[test]
fn rustc_refuses_a_stale_client_too() {
    let project = Project::new();
    project.module("port", OLD);
    project.write("client.c", "#include \"port.h\"\nint fd(Port *p) { return p->port.fd; }\n");
    project.write("main.rs", "fn main() {}");
    let compile = |files: &[&str]| {
        cc().compile(project.path(), &[&COLLECTING[..3], &["-c"], files].concat()).unwrap()
    };
    let link = || {
        let mut rustc = std::process::Command::new("rustc");
        rustc
            .current_dir(project.path())
            .args(["main.rs", "-Clink-args=client.o port.o sod.o -lc"]);
        let output = rustc.output().unwrap();
        (output.status.success(), String::from_utf8_lossy(&output.stderr).into_owned())
    };
    compile(&["client.c", "port.c", "sod.c"]);
    assert_eq!(link(), (true, String::new()));
    project.module("port", NEW_LAYOUT);
    compile(&["port.c"]);
    let (linked, errors) = link();
    assert!(!linked && errors.contains("Port__sod_header_is_stale_so_recompile_"), "{errors}");
}

#[test]
fn a_subclass_does_not_outlive_a_new_method() {
    let project = Project::new();
    project.module("port", OLD);
    project.module(
        "pipe",
        "import \"port\"; code h: includes {\n#include \"port.h\"\n} class Pipe: Port { }",
    );
    project.write("client.c", CLIENT);
    cc().compile(project.path(), &["-I.", "-fdata-sections", "-c", "pipe.c", "client.c"]).unwrap();
    project.module("port", &OLD.replace("int fd", "[role = before] void port.get(?) { } int fd"));
    let link = [&COLLECTING[..], &["client.o", "port.c", "sod.c"]].concat();
    assert_eq!(cc().build(project.path(), &link).run(&[]), "3");
    let errors = cc().compile(project.path(), &[&link[..], &["pipe.o"]].concat()).unwrap_err();
    assert!(errors.contains("Port__sod_subclass_is_stale_so_rebuild_"), "{errors}");
}

#[test]
fn a_stale_plug_in_does_not_load_even_lazily() {
    let project = Project::new();
    project.module("port", OLD);
    project.write("plug.c", "#include \"port.h\"\nint fd(Port *p) { return p->port.fd; }\n");
    let shared = [&COLLECTING[..], &["-shared", "-fPIC", "plug.c", "-o", "plug.so"]].concat();
    cc().compile(project.path(), &shared).unwrap();
    project.write(
        "host.c",
        "#include <dlfcn.h>\n#include <stdio.h>\n\
         int main(void) { puts(dlopen(\"./plug.so\", RTLD_LAZY) ? \"loaded\" : dlerror()); return 0; }\n",
    );
    let load = || project.run(&cc(), &["-rdynamic", "host.c", "port.c", "-ldl"]);
    assert_eq!(load(), "loaded\n");
    project.module("port", NEW_LAYOUT);
    assert!(load().contains("Port__sod_header_is_stale_so_recompile_"));
}

#[test]
fn which_changes_alter_which_stamp() {
    let project = Project::new();
    let of = |text: &str| stamps(&project.module("port", text).model, ClassId(2));
    let old = of(OLD);
    // These are released names.
    assert_eq!(
        old,
        [
            "Port__sod_header_is_stale_so_recompile_498fd61a13ad0870",
            "Port__sod_subclass_is_stale_so_rebuild_e0b8e8419dfbadcc"
        ]
    );
    for (from, to, changed) in [
        ("class Port", "\n/* moved */ class Port", [false, false]),
        ("return me", "return 1 + me", [false, false]),
        (" = 3", "", [false, true]),
        (" = 3", " = me->port.fd", [false, true]),
        ("int fd", "teardown { } int fd", [false, true]),
        ("int get", "[combination = sum] int get", [false, true]),
        ("int fd", "long fd", [true, true]),
        ("int fd", "alignas(16) int fd", [true, true]),
        ("int fd", "[initarg = fd] int fd", [true, true]),
        ("int k", "long k", [true, true]),
        ("get(", "get(int n", [true, true]),
        ("class Port", "[link = SodObject] class Port", [true, true]),
    ] {
        let new = of(&OLD.replace(from, to));
        assert_eq!([new[0] != old[0], new[1] != old[1]], changed, "{to}");
    }
}
