//! Fragments of the host language, which Sod copies without parsing.

use super::Host;
use crate::source::Span;
use proc_macro2::{TokenStream, TokenTree};

/// A body, an expression, an array bound or a Rust type. Fragments compare by text alone.
#[derive(Clone, Debug, Default)]
pub struct Code {
    /// Without the enclosing brackets. For C, exactly the bytes of `span`.
    pub text: String,
    pub span: Span,
    /// For Rust, the user's tokens; those of a block include its braces.
    pub tokens: Option<TokenStream>,
}

impl PartialEq for Code {
    fn eq(&self, other: &Code) -> bool {
        self.text.split_whitespace().eq(other.text.split_whitespace())
    }
}

impl Code {
    /// For a type or an array bound, whose text is shown to people and to C.
    pub(super) fn tidied(self) -> Code {
        let text = self.tokens.clone().map_or(self.text, super::rust_tokens::spelling);
        Code { text, ..self }
    }

    pub fn host(&self) -> Host {
        if self.tokens.is_some() { Host::Rust } else { Host::C }
    }

    /// On one line, or `…` if it is too long to show in passing.
    pub fn abridged(&self) -> String {
        let line = self.text.split_whitespace().collect::<Vec<_>>().join(" ");
        if line.len() > 60 || line.contains('`') { "…".into() } else { line }
    }

    /// The identifiers that may be variables or macros: not members, nor parts of paths, comments or
    /// literals, apart from the captures of a Rust format string. A macro's name keeps its `!`.
    pub fn free_words(&self) -> Vec<&str> {
        let (text, rust) = (self.text.as_bytes(), self.host() == Host::Rust);
        let is_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii();
        let word_end =
            |from: usize| from + text[from..].iter().take_while(|&&b| is_word(b)).count();
        let past = |from: usize, end: &str| {
            self.text[from..].find(end).map_or(text.len(), |found| from + found + end.len())
        };
        let mut words = Vec::new();
        let mut at = 0;
        while at < text.len() {
            at = match &text[at..] {
                [b'/', b'/', ..] => past(at, "\n"),
                [b'/', b'*', ..] => past(at + 2, "*/"),
                [b'\'', b'\\', b'\'', b'\'', ..] => at + 4,
                [b'\'', b'\\', ..] => past(at + 1, "'"),
                [b'\'', _, b'\'', ..] => at + 3,
                [b'\'', ..] => word_end(at + 1),
                [b'"', ..] => {
                    let end = self.string_end(at);
                    if rust {
                        words.extend(format_captures(&self.text[at..end]));
                    }
                    end
                }
                [first, ..] if is_word(*first) => {
                    let end = word_end(at);
                    let before = self.text[..at].trim_end_matches("r#").trim_end();
                    let after = self.text[end..].trim_start();
                    let member = before.ends_with('.') && !before.ends_with("..");
                    let qualified = if rust {
                        before.ends_with("::") || after.starts_with(':')
                    } else {
                        before.ends_with("->") && !before.ends_with("-->")
                    };
                    if rust && after.starts_with('!') && !after.starts_with("!=") {
                        words.push(&self.text[at..=text.len() - after.len()]);
                    } else if !member && !qualified {
                        words.push(&self.text[at..end]);
                    }
                    end
                }
                _ => at + 1,
            };
        }
        words
    }

    /// The offset past the string literal that opens at `quote`.
    fn string_end(&self, quote: usize) -> usize {
        let prefix = self.text[..quote].trim_end_matches('#');
        if self.host() == Host::Rust && prefix.ends_with('r') {
            let closer = format!("\"{}", &self.text[prefix.len()..quote]);
            let found = self.text[quote + 1..].find(&closer);
            return found.map_or(self.text.len(), |at| quote + 1 + at + closer.len());
        }
        let mut escaped = false;
        let length = self.text.as_bytes()[quote + 1..].iter().position(|&byte| {
            let closes = byte == b'"' && !escaped;
            escaped = byte == b'\\' && !escaped;
            closes
        });
        length.map_or(self.text.len(), |length| quote + length + 2)
    }

    /// The span with which to bind a variable so that this Rust code sees it, whichever macro wrote
    /// the mention.
    pub fn binding_span(&self, variable: &str) -> Option<proc_macro2::Span> {
        let mut open = vec![self.tokens.clone()?.into_iter()];
        let (mut after_dot, mut capture) = (false, None);
        while let Some(trees) = open.last_mut() {
            let Some(tree) = trees.next() else {
                open.pop();
                continue;
            };
            match &tree {
                TokenTree::Group(group) => open.push(group.stream().into_iter()),
                TokenTree::Ident(ident)
                    if !after_dot && ident.to_string().trim_start_matches("r#") == variable =>
                {
                    return Some(ident.span());
                }
                TokenTree::Literal(literal) if capture.is_none() => {
                    let text = literal.to_string();
                    capture = format_captures(&text).contains(&variable).then(|| literal.span());
                }
                _ => {}
            }
            after_dot =
                !after_dot && matches!(&tree, TokenTree::Punct(dot) if dot.as_char() == '.');
        }
        capture
    }
}

/// The names in `{name}`, `{name:?}` and `{:name$}`.
fn format_captures(literal: &str) -> Vec<&str> {
    let is_boundary = |c: char| !c.is_alphanumeric() && c != '_';
    let mut names = Vec::new();
    for placeholder in literal.split("{{").flat_map(|part| part.split('{').skip(1)) {
        let Some((inside, _)) = placeholder.split_once('}') else { continue };
        let (name, options) = inside.split_once(':').unwrap_or((inside, ""));
        names.push(name);
        names
            .extend(options.rsplit('$').skip(1).filter_map(|text| text.rsplit(is_boundary).next()));
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(text: &str, host: Host) -> String {
        let tokens = (host == Host::Rust).then(TokenStream::new);
        Code { text: text.into(), span: Span::Nowhere, tokens }.free_words().join(" ")
    }

    #[test]
    fn members_comments_and_literals_are_not_variables() {
        assert_eq!(words(r#"me->k.x + a /* b */ + f("c\"d", '"', e)"#, Host::C), "me a f e");
        assert_eq!(words("p ? q : r", Host::C), "p q r");
        assert_eq!(words("me.k.x + a::b + S { f: g } + 0..n", Host::Rust), "me S g 0 n");
    }

    #[test]
    fn format_captures_and_macros_are_found() {
        assert_eq!(words(r#"format!("{a} {{b}} {c:w$} d")"#, Host::Rust), "format! a c w");
        assert_eq!(words(r##"f(r#"\"#, x != y)"##, Host::Rust), "f r x y");
    }
}
