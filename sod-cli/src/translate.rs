//! Turns each source into its outputs.

use crate::console::Console;
use crate::options::Options;
use sod_compiler::diagnostics::Diagnostics;
use sod_compiler::driver::{Output, Selection, Translation, dependency_rule, write_all};
use sod_compiler::model::{BUILTIN_MODULE, ModuleId};
use sod_compiler::source::{Sources, Span};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

pub fn run(console: &mut Console, options: &Options) {
    if let Some(directory) = &options.runtime {
        write_runtime(console, directory);
    }
    let mut written = HashMap::new();
    let builtins = options.builtins.then_some(None);
    for source in builtins.into_iter().chain(options.sources.iter().map(Some)) {
        let mut translation = options.translation();
        let modules = match source {
            Some(path) => translation.read(path, Selection::Exported),
            None => vec![BUILTIN_MODULE],
        };
        if let Some(path) = source.filter(|_| modules.is_empty() && !translation.failed()) {
            let message = format!("`{}` exports no classes", path.display());
            let warning = translation.diagnostics.warning(Span::Nowhere, message);
            warning.help("put `#![sod(header = \"name.h\")]` at the top of a `sod_class!`");
        }
        let outputs = generate(&mut translation, options, &modules);
        if options.stdout {
            outputs.iter().for_each(|output| console.print(&output.bytes));
        } else {
            write(&mut translation, options, outputs, &mut written);
        }
        console.report(&translation.loader.sources, &translation.diagnostics);
    }
}

/// Nothing, if there are errors.
fn generate(translation: &mut Translation, options: &Options, modules: &[ModuleId]) -> Vec<Output> {
    modules.iter().for_each(|&module| translation.check_for_c(module));
    let mut outputs = Vec::new();
    if !translation.failed() {
        for &output_type in &options.outputs {
            outputs.extend(modules.iter().map(|&module| translation.output(module, output_type)));
        }
    }
    if translation.failed() { Vec::new() } else { outputs }
}

/// `written` holds what earlier sources of this run have produced.
fn write(
    translation: &mut Translation,
    options: &Options,
    mut outputs: Vec<Output>,
    written: &mut HashMap<PathBuf, Vec<u8>>,
) {
    let directory = options.directory.as_deref().unwrap_or(Path::new(""));
    let inputs = translation.inputs();
    let (mut rules, mut obstacles) = (Vec::new(), Vec::new());
    for output in &outputs {
        let target = directory.join(&output.path);
        let mut refuse =
            |why: &str| obstacles.push(format!("cannot write `{}`: {why}", target.display()));
        if written.get(&output.path).is_some_and(|earlier| *earlier != output.bytes) {
            refuse("an earlier source has an output of the same name");
        } else if let Ok(real) = target.canonicalize()
            && inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == real))
        {
            refuse("it is one of the inputs");
        } else if options.track_dependencies {
            let mut path = output.path.clone().into_os_string();
            path.push("-dep");
            match dependency_rule(&target, &inputs) {
                Ok(bytes) => rules.push(Output { path: path.into(), bytes }),
                Err(odd) => {
                    refuse(&format!("a makefile cannot name `{}`, as -M needs", odd.display()))
                }
            }
        }
    }
    for obstacle in obstacles {
        translation.diagnostics.error(Span::Nowhere, obstacle);
    }
    outputs.append(&mut rules);
    if !translation.failed() && write_all(&mut translation.diagnostics, directory, &outputs).is_ok()
    {
        written.extend(outputs.into_iter().map(|output| (output.path, output.bytes)));
    }
}

fn write_runtime(console: &mut Console, directory: &Path) {
    let source: String = sod_c_runtime::SOURCES.iter().map(|(_, text)| *text).collect();
    let files = sod_c_runtime::HEADERS.iter().copied().chain([("sod.c", source.as_str())]);
    let outputs: Vec<Output> = files
        .map(|(path, text)| Output { path: directory.join(path), bytes: text.into() })
        .collect();
    let mut diagnostics = Diagnostics::default();
    let _ = write_all(&mut diagnostics, Path::new(""), &outputs);
    console.report(&Sources::default(), &diagnostics);
}
