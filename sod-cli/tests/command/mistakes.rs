//! What the command shows for each module in `mistakes/`.

use crate::project::{SOD, run};
use std::path::Path;
use std::process::Command;

#[test]
fn mistakes_are_explained() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/command/mistakes");
    for entry in folder.read_dir().unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        let Some(name) = file.strip_suffix(".sod") else { continue };
        let result =
            run(Command::new(SOD).current_dir(&folder).args(["--diagnostics=snippets", &file]));
        assert_eq!(result.status, if name == "warnings" { 0 } else { 2 }, "{name}");
        insta::with_settings!({ snapshot_path => &folder, prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(name, result.stderr.replace('\\', "/"));
        });
    }
}
