//! The lexer, the parser and the checker, on any bytes and in both hosts.
#![no_main]

use proc_macro2::TokenStream;
use sod_compiler::diagnostics::{Diagnostics, Reported};
use sod_compiler::model::{ClassId, Import, Model, Resolver};
use sod_compiler::source::{Sources, Span};
use sod_compiler::syntax::{self, Name, ast};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    as_module(bytes);
    if let Some(tokens) = str::from_utf8(bytes).ok().and_then(|text| text.parse().ok()) {
        as_invocation(tokens);
    }
});

fn as_module(bytes: &[u8]) {
    let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
    let file = sources.add("fuzz.sod".into(), bytes);
    let module = syntax::parse_sod(&sources, file, &mut diagnostics);
    Model::default().add_module(module, Some("fuzz.h".into()), &mut Alone, &mut diagnostics);
    let text = &sources.file(file).text;
    for diagnostic in &diagnostics.all {
        for span in diagnostic.notes.iter().map(|note| note.0).chain([diagnostic.span]) {
            if let Span::Text { start, end, .. } = span {
                assert!(text.get(start..end).is_some(), "{diagnostic:?} cannot be shown");
            }
        }
    }
}

fn as_invocation(tokens: TokenStream) {
    let mut diagnostics = Diagnostics::default();
    let mut cfg = |condition: &syntax::Code| condition.text.len().is_multiple_of(2);
    let module = syntax::parse_rust(None, tokens, &mut cfg, &mut diagnostics);
    let mut model = Model::default();
    model.salt = Some("fuzz".into());
    let module = model.add_module(module, None, &mut Alone, &mut diagnostics);
    if let Some(&class) = model[module].classes.last().filter(|_| diagnostics.error_count() == 0) {
        Model::default().absorb(&model.describe(class)).expect("a description can be read back");
    }
}

/// Reads no files, and knows no outside classes.
struct Alone;

impl Resolver for Alone {
    fn import(
        &mut self,
        _: &mut Model,
        diagnostics: &mut Diagnostics,
        name: &Name,
    ) -> Result<Import, Reported> {
        Err(diagnostics.error(name.span, "no such module").into())
    }

    fn outside_class(
        &mut self,
        _: &mut Model,
        diagnostics: &mut Diagnostics,
        path: &ast::Path,
    ) -> Result<ClassId, Reported> {
        Err(diagnostics.error(path.name.span, "no such class").into())
    }
}
