//! Writes each seed's hierarchy four times: in Rust, in C, and in two complementary mixtures.
//!
//! `SOD_SEEDS=10..20` chooses other seeds.

mod classes;
mod drivers;
mod hierarchy;

use classes::{Host, Version};
use hierarchy::{CLASSES, Hierarchy};
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-env-changed=SOD_SEEDS");
    let seeds = env::var("SOD_SEEDS").unwrap_or("0..3".into());
    let bounds = seeds.split_once("..").and_then(|(a, b)| a.parse().ok().zip(b.parse().ok()));
    let (first, end): (u64, u64) = bounds.expect("SOD_SEEDS must be a range, such as 10..20");

    let folder = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    let mut build = sod_compiler::Build::new();
    let (mut modules, mut table) = (String::new(), String::new());
    for seed in first..end {
        let mut rng = fastrand::Rng::with_seed(seed);
        let hierarchy = Hierarchy::random(&mut rng);
        let coins: Vec<bool> = (0..CLASSES).map(|_| rng.bool()).collect();
        let hosts =
            |heads, tails| coins.iter().map(|&coin| if coin { heads } else { tails }).collect();
        table += &format!("({seed}, [");
        for (name, hosts) in [
            ("Rust", hosts(Host::Rust, Host::Rust)),
            ("C", hosts(Host::C, Host::C)),
            ("Mix", hosts(Host::Rust, Host::C)),
            ("Opposite", hosts(Host::C, Host::Rust)),
        ] {
            let prefix = format!("{name}{seed}");
            let version = Version { hierarchy: &hierarchy, prefix: prefix.clone(), hosts };
            let path = write_version(&mut build, &folder, &version);
            modules += &format!("#[path = {path:?}] mod {prefix};\n");
            table += &format!("({name:?}, {prefix}::drive, {prefix}::drive_{prefix}),");
        }
        table += "]),\n";
    }
    let root = format!("{modules}pub const SEEDS: &[(u64, [crate::Version; 4])] = &[{table}];\n");
    build.file(write(&folder, "generated.rs", &root)).file("src/describe.c").include("src");
    build.cc().warnings_into_errors(true).opt_level(1);
    build.compile("hierarchies");
}

/// Each run of classes in one language is a module, which builds on those before it. Gives the
/// Rust file that holds them all.
fn write_version(build: &mut sod_compiler::Build, folder: &Path, version: &Version<'_>) -> PathBuf {
    let prefix = &version.prefix;
    let ids: Vec<usize> = (0..CLASSES).collect();
    let mut rust = String::from("use sod::prelude::*;\nuse crate::address;\n");
    let (mut includes, mut import) = (String::from("#include \"trace.h\"\n"), String::new());
    for run in ids.chunk_by(|&a, &b| version.hosts[a] == version.hosts[b]) {
        let name = format!("{prefix}_{}", run[0]);
        let classes: String = run.iter().map(|&id| version.class(id)).collect();
        if version.hosts[run[0]] == Host::Rust {
            let import = std::mem::take(&mut import);
            rust +=
                &format!("sod_class! {{\n#![sod(header = \"{name}.h\")]\n{import}{classes}}}\n");
        } else {
            let base = if run[0] == 0 { String::new() } else { format!("import \"{prefix}.rs\";") };
            let module = format!(
                "{base}\ncode h: includes {{\n{includes}}}\n\
                 code c: includes {{\n#include \"{name}.h\"\n}}\n{classes}"
            );
            build.file(write(folder, &format!("{name}.sod"), &module));
            import = format!("unsafe import \"{name}.sod\";\n");
        }
        includes += &format!("#include \"{name}.h\"\n");
    }
    build.file(write(folder, &format!("{prefix}_driver.c"), &(includes + &version.c_driver())));
    rust += &format!("sod_class! {{ {import} }}\n{}", version.rust_driver());
    rust += &format!("unsafe extern \"C-unwind\" {{ pub safe fn drive_{prefix}(); }}\n");
    write(folder, &format!("{prefix}.rs"), &rust)
}

fn write(folder: &Path, name: &str, text: &str) -> PathBuf {
    let path = folder.join(name);
    fs::write(&path, text).unwrap();
    path
}
