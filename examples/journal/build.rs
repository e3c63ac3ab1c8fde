//! Writes `journal.h` for the exported Rust class, then translates and compiles its C subclass.

fn main() {
    sod_compiler::Build::new().file("src/stamped.sod").compile("stamped");
}
