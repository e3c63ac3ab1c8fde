//! Standard output and standard error, neither of which may cause a panic.

use crate::options::Style;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use sod_compiler::diagnostics::{Diagnostic, Diagnostics, Severity};
use sod_compiler::driver::{in_source_order, plain_lines, printable};
use sod_compiler::source::{Sources, Span};
use std::collections::HashSet;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;

pub struct Console {
    /// None for plain lines.
    renderer: Option<Renderer>,
    /// A mistake in a module that several sources import is shown once.
    shown: HashSet<Vec<String>>,
    errors: usize,
    warnings: usize,
}

impl Console {
    pub fn new(style: Option<Style>) -> Console {
        let is_terminal = io::stderr().is_terminal();
        let is_plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        let renderer =
            if is_terminal && !is_plain { Renderer::styled() } else { Renderer::plain() };
        let wants_snippets = style.map_or(is_terminal, |style| style == Style::Snippets);
        let renderer = wants_snippets.then_some(renderer);
        Console { renderer, shown: HashSet::new(), errors: 0, warnings: 0 }
    }

    pub fn print(&mut self, bytes: &[u8]) {
        let mut stdout = io::stdout().lock();
        if let Err(error) = stdout.write_all(bytes).and_then(|()| stdout.flush()) {
            self.error(format!("cannot write to standard output: {error}"));
        }
    }

    pub fn error(&mut self, message: String) {
        let mut diagnostics = Diagnostics::default();
        diagnostics.error(Span::Nowhere, message);
        self.report(&Sources::default(), &diagnostics);
    }

    pub fn report(&mut self, sources: &Sources, diagnostics: &Diagnostics) {
        for diagnostic in in_source_order(sources, diagnostics) {
            let lines = plain_lines(sources, diagnostic);
            if !self.shown.insert(lines.clone()) {
                continue;
            }
            let is_warning = diagnostic.severity == Severity::Warning;
            *(if is_warning { &mut self.warnings } else { &mut self.errors }) += 1;
            complain(&match &self.renderer {
                Some(renderer) => renderer.render(&snippets(sources, diagnostic)) + "\n",
                None => lines.join("\n"),
            });
        }
    }

    pub fn finish(self) -> ExitCode {
        let counts: Vec<String> = [(self.errors, "error"), (self.warnings, "warning")]
            .into_iter()
            .filter(|&(count, _)| count > 0)
            .map(|(count, noun)| counted(count, noun))
            .collect();
        if !counts.is_empty() {
            complain(&format!("sod: Finished with {}", counts.join(" and ")));
        }
        if self.errors > 0 { ExitCode::from(crate::FAILURE) } else { ExitCode::SUCCESS }
    }
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn complain(text: &str) {
    // There is nowhere left to report a failure here, and the exit status still tells.
    let _ = io::stderr().write_all(format!("{text}\n").as_bytes());
}

fn snippets<'a>(sources: &'a Sources, diagnostic: &'a Diagnostic) -> Vec<Group<'a>> {
    let group = |level: Level<'a>, text: &str, span: Span| {
        let snippet = sources.locate(span).map(|(file, range)| {
            let file = sources.file(file);
            let path = file.path.to_string_lossy();
            Snippet::source(&*file.text).path(path).annotation(AnnotationKind::Primary.span(range))
        });
        level.primary_title(printable(text)).elements(snippet)
    };
    let level =
        if diagnostic.severity == Severity::Warning { Level::WARNING } else { Level::ERROR };
    let (placed, unplaced): (Vec<_>, Vec<_>) =
        diagnostic.notes.iter().partition(|(span, _)| sources.locate(*span).is_some());
    let main =
        group(level.with_name(diagnostic.severity.label()), &diagnostic.message, diagnostic.span)
            .elements(unplaced.iter().map(|(_, text)| Level::NOTE.message(printable(text))))
            .elements(diagnostic.help.iter().map(|help| Level::HELP.message(printable(help))));
    let notes = placed.iter().map(|(span, text)| group(Level::NOTE, text, *span));
    std::iter::once(main).chain(notes).collect()
}
