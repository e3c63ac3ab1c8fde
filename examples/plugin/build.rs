//! Offers the program's classes and the C runtime to the plug-ins that it loads.

fn main() {
    sod_compiler::Build::new().export_symbols(true).compile("filter");
}
