//! Diagnostics as lines that editors understand.

use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::source::{Sources, Span, escaped_byte};
use std::collections::HashSet;
use std::fmt;
use std::path::Path;

/// Where a span starts. Lines and columns count from 1.
pub struct Place<'a> {
    pub path: &'a Path,
    pub line: usize,
    pub column: usize,
}

impl Place<'_> {
    pub fn of(sources: &Sources, span: Span) -> Option<Place<'_>> {
        let (file, range) = sources.locate(span)?;
        let file = sources.file(file);
        let (line, column) = file.position(range.start);
        Some(Place { path: &file.path, line, column })
    }
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.path.display(), self.line, self.column)
    }
}

/// Without repeats, by file in the order read and then by position. Those with no place come last.
pub fn in_source_order<'a>(sources: &Sources, diagnostics: &'a Diagnostics) -> Vec<&'a Diagnostic> {
    let mut seen = HashSet::new();
    let mut all: Vec<&Diagnostic> =
        diagnostics.all.iter().filter(|each| seen.insert(plain_lines(sources, each))).collect();
    all.sort_by_cached_key(|each| {
        let start = sources.locate(each.span).map(|(file, range)| (file, range.start));
        (start.is_none(), start)
    });
    all
}

/// `FILE:LINE:COLUMN: KIND: text`, and a `note` line for each note and for the help.
pub fn plain_lines(sources: &Sources, diagnostic: &Diagnostic) -> Vec<String> {
    let line = |span: Span, kind: &str, text: &str| {
        let place = Place::of(sources, span).or_else(|| Place::of(sources, diagnostic.span));
        let place = place.map_or("sod".into(), |place| place.to_string());
        printable(&format!("{place}: {kind}: {text}"))
    };
    let mut lines = vec![line(diagnostic.span, diagnostic.severity.label(), &diagnostic.message)];
    lines.extend(diagnostic.notes.iter().map(|(span, text)| line(*span, "note", text)));
    lines.extend(diagnostic.help.iter().map(|help| line(diagnostic.span, "note", help)));
    lines
}

/// `text` on one line, with control characters and bytes that are not UTF-8 spelt out.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        match escaped_byte(c) {
            Some(byte) => shown += &format!("\\x{byte:02X}"),
            None if c.is_control() => shown.extend(c.escape_default()),
            None => shown.push(c),
        }
    }
    shown
}
