//! The examples in plain C, built by their makefiles.

use crate::project::{Project, SOD, run};
use sod_test_toolchain::{available, checked_for_memory_errors, copy_files, stdout_of};
use std::path::Path;

#[track_caller]
fn check(example: &str, sources: &[&str], program: &str, expected: &str) {
    if !available("make") {
        return;
    }
    let project = Project::new(&[]);
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples").join(example);
    copy_files(&folder, &project.path(""), sources);
    let mut make = project.command("make");
    make.env_remove("MAKEFLAGS").args(["-s", &format!("SOD='{SOD}'"), "run"]);
    assert_eq!(run(&mut make).ok(), expected);
    assert_eq!(stdout_of(&mut checked_for_memory_errors(project.path(program))), expected);
}

#[test]
fn bank_accounts() {
    let expected = "\
Ada (Account) made 2 payments
audit 1: 40 paid
audit 2: 40 paid
audit 3: 40 refused
Mill (Business) made 2 payments
the auditor saw 3 attempts
Ada closes with 20
Mill closes with -36
";
    check("plain-c", &["Makefile", "account.sod", "main.c"], "bank", expected);
}

#[test]
fn keyword_arguments() {
    let expected = "\
cpu    [#######             ]
disk   [###############     ] 384 GB
boiler [===============     ] 6 bar
tyre   [==========          ] 2 bar
fan    [*******   ] 70 %
";
    check("keywords-c", &["Makefile", "chart.c"], "chart", expected);
}
