//! `--explain` and `--graph`.

mod facts;
mod graph;
mod text;

use crate::console::Console;
use crate::options::Options;
use facts::Explainer;
use sod_compiler::driver::{Selection, Translation};
use sod_compiler::model::{BUILTIN_MODULE, ClassId};
use sod_compiler::source::{Span, encode};

pub fn run(console: &mut Console, options: &Options) {
    let mut translation = options.translation();
    let mut modules = Vec::from_iter(options.builtins.then_some(BUILTIN_MODULE));
    for source in &options.sources {
        modules.extend(translation.read(source, Selection::All));
    }
    let mut classes: Vec<ClassId> = Vec::new();
    for &class in modules.iter().flat_map(|&module| &translation.model[module].classes) {
        classes.extend((!classes.contains(&class)).then_some(class));
    }
    if let Some(Some(name)) = &options.explain {
        classes = named(&mut translation, name);
    } else if classes.is_empty() && !translation.failed() {
        translation.diagnostics.warning(Span::Nowhere, "these sources define no classes");
    }
    console.report(&translation.loader.sources, &translation.diagnostics);
    if translation.failed() {
        return;
    }
    let text = if let Some(format) = options.graph {
        graph::draw(&translation.model, &classes, format)
    } else {
        let explainer = Explainer::new(&translation.model, &translation.loader.sources);
        let facts = classes.iter().map(|&class| explainer.class(class));
        if options.json {
            let all = facts::Explanation { classes: facts.collect() };
            serde_json::to_string_pretty(&all).expect("the facts are plain data") + "\n"
        } else {
            facts.map(|class| class.to_string()).collect::<Vec<_>>().join("\n")
        }
    };
    console.print(&encode(&text));
}

/// Imported classes count too. Two Rust modules may each have a class of one name.
fn named(translation: &mut Translation, name: &str) -> Vec<ClassId> {
    let classes = &translation.model.classes;
    let found: Vec<ClassId> =
        (0..classes.len()).filter(|&id| classes[id].name.text == name).map(ClassId).collect();
    if found.is_empty() && !translation.failed() {
        let error =
            translation.diagnostics.error(Span::Nowhere, format!("there is no class `{name}`"));
        error.suggest(name, classes.iter().map(|class| &*class.name.text));
    }
    found
}
