//! Diagnostics as tokens that make rustc show them.

use super::Environment;
use crate::diagnostics::{Diagnostic, Severity};
use crate::emit::rust::output::Output;
use crate::source::{Sources, Span};
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, TokenStream, TokenTree};

pub(super) struct Reporter<'a> {
    pub environment: &'a dyn Environment,
    pub sources: &'a Sources,
    /// Stands in for places that are not in the invocation.
    pub fallback: proc_macro2::Span,
}

impl Reporter<'_> {
    /// A stable macro has no way to attach notes, so they are further lines of the message.
    pub fn text(&self, diagnostic: &Diagnostic) -> String {
        let mut text = match diagnostic.span {
            Span::Text { .. } => format!("{}: {}", self.place(diagnostic.span), diagnostic.message),
            _ => diagnostic.message.clone(),
        };
        for (span, note) in &diagnostic.notes {
            if !span.is_nowhere() {
                text += &format!("\nnote: {}: {note}", self.place(*span));
            } else if !note.ends_with("here") {
                text += &format!("\nnote: {note}");
            }
        }
        diagnostic.help.iter().fold(text, |text, help| format!("{text}\nhelp: {help}"))
    }

    fn place(&self, span: Span) -> String {
        match span {
            Span::Tokens { first, .. } => format!("line {}", self.environment.line(first)),
            Span::Text { file, start, .. } => {
                let (file, (line, column)) =
                    (self.sources.file(file), self.sources.file(file).position(start));
                format!("{}:{line}:{column}", file.path.display())
            }
            Span::Nowhere => String::new(),
        }
    }

    /// Valid as an item and as a statement.
    pub fn report(&self, out: &mut Output, diagnostic: &Diagnostic) {
        let (first, last) = if let Span::Tokens { first, last, .. } = diagnostic.span {
            (first, last)
        } else {
            (self.fallback, self.fallback)
        };
        let text = self.text(diagnostic);
        let item = if diagnostic.severity == Severity::Warning {
            format!(
                "const _: () = {{ #[deprecated = {}] struct sod_warning; let _ = {}; }};",
                out.string(&text),
                out.ident_at("sod_warning", first)
            )
        } else {
            out.tokens(compile_error(&text, first, last))
        };
        out.text += &item;
    }
}

/// rustc reports it from the first token to the last.
fn compile_error(text: &str, first: proc_macro2::Span, last: proc_macro2::Span) -> TokenStream {
    let mark = |mark, spacing| TokenTree::from(Punct::new(mark, spacing));
    let segment = |name| {
        [mark(':', Spacing::Joint), mark(':', Spacing::Alone), Ident::new(name, first).into()]
    };
    let mut trees =
        [&segment("core")[..], &segment("compile_error"), &[mark('!', Spacing::Alone)]].concat();
    trees.iter_mut().for_each(|tree| tree.set_span(first));
    let mut message = Group::new(Delimiter::Brace, TokenTree::from(Literal::string(text)).into());
    message.set_span(last);
    trees.into_iter().chain([message.into()]).collect()
}
