//! Takes the C, and the Rust that it uses, out of the manual's pages.

use std::path::PathBuf;
use std::{env, fs};

fn first_block(page: &str, language: &str) -> String {
    let path = format!("../../../docs/{page}");
    println!("cargo::rerun-if-changed={path}");
    let text = fs::read_to_string(path).unwrap();
    let (_, rest) = text.split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0.to_owned()
}

fn main() {
    let caller = format!(
        "#include \"tally.h\"\n#define printf(format, value) (printed = (value))\n\
         int use_tally(void) {{\nint printed;\n{}return printed;\n}}\n",
        first_block("c-interop.md", "c")
    );
    let files = [
        ("tally.rs", first_block("c-interop.md", "rust")),
        ("caller.c", caller),
        ("greeter.sod", first_block("language.md", "sod").replace("int main(", "int use_greeter(")),
    ];
    let mut build = sod_compiler::Build::new();
    for (name, text) in files {
        let path = PathBuf::from(env::var_os("OUT_DIR").unwrap()).join(name);
        fs::write(&path, text).unwrap();
        build.file(path);
    }
    build.cc().warnings_into_errors(true);
    build.compile("manual");
}
