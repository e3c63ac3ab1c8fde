//! Runs the tests of the crates in `tests/crates`, and of the examples that have build scripts.

use std::path::Path;
use std::process::Command;

#[test]
#[ignore = "slow: it builds crates"]
fn the_downstream_crates_pass_their_tests() {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/crates"));
    cargo.args(["test", "--workspace", "--no-fail-fast"]).env("CARGO_TARGET_DIR", target);
    assert!(cargo.status().unwrap().success());
}
