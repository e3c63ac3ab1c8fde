//! Nothing is lost or half-written.

use crate::project::{GREETER, Project, SOD, run};
use std::fs::{self, File};

fn with_old_outputs() -> Project {
    Project::new(&[("greeter.sod", GREETER), ("greeter.c", "old c"), ("greeter.h", "old h")])
}

#[track_caller]
fn assert_intact(project: &Project) {
    assert_eq!(project.list(""), ["greeter.c", "greeter.h", "greeter.sod"]);
    assert_eq!([project.read("greeter.c"), project.read("greeter.h")], ["old c", "old h"]);
}

#[test]
fn a_source_with_errors_keeps_its_outputs_and_the_others_are_translated() {
    let project = with_old_outputs();
    project.write("greeter.sod", format!("{GREETER} code c: a [a b, b a] {{ x }}"));
    project.sod("-th -tc -M greeter").says(2, "1 error");
    assert_intact(&project);
    project.write("good.sod", "");
    project.sod("-th -tc greeter missing good").says(2, "sod: error: cannot read `missing.sod`");
    assert!(project.path("good.c").exists());
}

#[test]
fn an_unchanged_output_is_not_touched() {
    let project = with_old_outputs();
    project.sod("-th greeter").ok();
    let long_ago = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1000);
    File::options()
        .write(true)
        .open(project.path("greeter.h"))
        .unwrap()
        .set_modified(long_ago)
        .unwrap();
    project.sod("-th greeter").ok();
    assert_eq!(fs::metadata(project.path("greeter.h")).unwrap().modified().unwrap(), long_ago);
}

#[test]
fn no_output_is_replaced_unless_all_can_be() {
    let project = with_old_outputs();
    fs::create_dir(project.path("greeter.h-dep")).unwrap();
    project.sod("-M -tc -th greeter").says(2, "cannot write `greeter.h-dep`");
    fs::remove_dir(project.path("greeter.h-dep")).unwrap();
    assert_intact(&project);
}

#[test]
fn the_output_directory_must_exist() {
    let project = with_old_outputs();
    project.sod("-tc -d nowhere greeter").says(2, "cannot write `nowhere/greeter.c`");
    project.sod("--runtime greeter.c").says(2, "cannot write `greeter.c/sod/");
    assert_intact(&project);
}

#[test]
fn an_output_never_replaces_an_input_or_another_output() {
    let project = Project::new(&[("odd.c", GREETER), ("a/m.sod", GREETER), ("b/m.sod", "")]);
    project.sod("-tc odd.c").says(2, "it is one of the inputs");
    assert_eq!(project.read("odd.c"), GREETER);
    project.sod("-th a/m b/m").says(2, "an earlier source has an output of the same name");
    assert!(project.read("m.h").contains("Greeter"));
}

#[test]
fn a_closed_pipe_is_reported() {
    let project = with_old_outputs();
    for arguments in ["-p -tc -th greeter", "--help", "--explain greeter", "--completions=zsh"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        // More than the pipe holds, in case another test's child has briefly inherited the reader.
        let mut filler = writer.try_clone().unwrap();
        while std::io::Write::write_all(&mut filler, &[0; 4096]).is_ok() {}
        let stderr = run(project.command(SOD).args(arguments.split(' ')).stdout(writer))
            .says(2, "cannot write to standard output");
        assert_eq!(stderr.lines().count(), 2, "{stderr}");
    }
}

#[cfg(unix)]
mod unix {
    use super::*;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
    use std::os::unix::process::CommandExt;

    #[test]
    fn running_out_of_room_loses_nothing() {
        let project = with_old_outputs();
        // A limit on file size fails a write part-way, as a full disk does.
        let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" -tc -th greeter";
        run(project.command("sh").args(["-c", script, SOD])).says(2, "cannot write `greeter.c`");
        assert_intact(&project);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_full_device_is_reported() {
        let project = with_old_outputs();
        let full = || File::options().write(true).open("/dev/full").unwrap();
        run(project.command(SOD).args(["-ptc", "greeter"]).stdout(full())).says(2, "No space left");
        assert_eq!(run(project.command(SOD).arg("missing").stderr(full())).status, 2);
    }

    #[test]
    fn an_unwritable_directory_is_reported() {
        const NOBODY: u32 = 65534;
        let (project, tools) = (with_old_outputs(), Project::new(&[]));
        // Root may write anywhere, and other users may not be able to reach the build folder.
        run(tools.command("cp").args([SOD, "sod"])).ok();
        let mut command = project.command(tools.path("sod"));
        if fs::metadata(project.path("")).unwrap().uid() == 0 {
            command.uid(NOBODY).gid(NOBODY);
        }
        let set_mode = |project: &Project, mode| {
            fs::set_permissions(project.path(""), PermissionsExt::from_mode(mode)).unwrap()
        };
        set_mode(&tools, 0o755);
        set_mode(&project, 0o555);
        let result = run(command.args(["-tc", "greeter"]));
        set_mode(&project, 0o755);
        result.says(2, "cannot write `greeter.c`: Permission denied");
        assert_intact(&project);
    }

    #[test]
    fn links_and_permissions_survive() {
        let project = Project::new(&[("greeter.sod", GREETER), ("include/real.h", "old")]);
        let mode = |path| fs::metadata(project.path(path)).unwrap().mode() & 0o777;
        symlink("include/real.h", project.path("greeter.h")).unwrap();
        fs::set_permissions(project.path("include/real.h"), PermissionsExt::from_mode(0o640))
            .unwrap();
        project.sod("-th -tc greeter").ok();
        assert!(
            project.path("greeter.h").is_symlink()
                && project.read("include/real.h").contains("Greeter")
        );
        assert_eq!([mode("include/real.h"), mode("greeter.c")], [0o640, mode("greeter.sod")]);
    }
}
