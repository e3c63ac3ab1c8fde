//! Compiles the C library as one object, so that a program that links any of it has all of it to
//! offer to plug-ins.

use std::{env, fs, path::PathBuf};

#[path = "src/files.rs"]
mod files;

fn main() {
    let folder = |variable| PathBuf::from(env::var_os(variable).expect("Cargo sets this"));
    let include = folder("CARGO_MANIFEST_DIR").join("include");
    let source = folder("OUT_DIR").join("sod.c");
    let text: String = files::SOURCES.iter().map(|(_, text)| *text).collect();
    fs::write(&source, text).expect("cannot write to OUT_DIR");

    let mut build = cc::Build::new();
    if !build.get_compiler().is_like_msvc() {
        // Otherwise the linker would discard the object's unused parts one by one.
        build.flag("-fno-function-sections").flag("-fno-data-sections");
    }
    build.include(&include).file(source).compile("sod_c_runtime");

    println!("cargo::metadata=include={}", include.display());
    for (path, _) in files::HEADERS {
        println!("cargo::rerun-if-changed=include/{path}");
    }
}
