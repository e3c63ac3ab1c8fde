//! Token trees from a Rust token stream.

use crate::source::{FileId, Span};
use crate::syntax::is_word;
use crate::syntax::token::{Kind, Token};
use proc_macro2::{Delimiter, Literal, Spacing, TokenStream, TokenTree};

/// One level of `stream`. The invisible groups that `macro_rules!` puts around its arguments are
/// opened where they cannot affect precedence.
pub(in crate::syntax) fn convert(file: Option<FileId>, stream: TokenStream) -> Vec<Token> {
    let mut tokens = Vec::new();
    for tree in stream {
        let kind = match &tree {
            TokenTree::Ident(ident) => {
                let text = ident.to_string();
                Kind::Word(text.strip_prefix("r#").map(String::from).unwrap_or(text))
            }
            TokenTree::Punct(punct) => {
                Kind::Punct { mark: punct.as_char(), joint: punct.spacing() == Spacing::Joint }
            }
            TokenTree::Literal(literal) => literal_kind(literal),
            TokenTree::Group(group) => {
                if group.delimiter() == Delimiter::None {
                    let inner = convert(file, group.stream());
                    let is_prefix = |first: &Token| match &first.kind {
                        Kind::Word(word) => word == "pub",
                        Kind::Punct { mark, .. } => *mark == '\'',
                        _ => false,
                    };
                    if inner.len() < 2
                        || (inner.len() == 2 && is_prefix(&inner[0]))
                        || is_item(&inner)
                    {
                        tokens.extend(inner);
                        continue;
                    }
                }
                Kind::Group { delimiter: group.delimiter(), contents: None, closed: true }
            }
        };
        let span = tree.span();
        let span = Span::Tokens { file, first: span, last: span };
        tokens.push(Token { kind, span, tree: Some(tree) });
    }
    tokens
}

/// Whether these came from an `$name:item`, and not from a type or an expression.
fn is_item(tokens: &[Token]) -> bool {
    let names_function = |pair: &[Token]| matches!((&pair[0].kind, &pair[1].kind), (Kind::Word(first), Kind::Word(_)) if first == "fn");
    matches!(tokens.last(), Some(Token { kind: Kind::Punct { mark: ';', .. }, .. }))
        || tokens.windows(2).any(names_function)
}

pub(in crate::syntax) fn nests_within(stream: TokenStream, depth: usize) -> bool {
    stream.into_iter().all(|tree| match tree {
        TokenTree::Group(group) => depth > 0 && nests_within(group.stream(), depth - 1),
        _ => true,
    })
}

/// A type or an array bound, spaced as people write them. `to_string` spaces tokens one way inside
/// rustc and another outside, and the macro and the scanner must write the same header.
pub(in crate::syntax) fn spelling(stream: TokenStream) -> String {
    let mut text = String::new();
    let mut after_joint = false;
    for tree in stream {
        let piece = match &tree {
            TokenTree::Group(group) => {
                let inside = spelling(group.stream());
                match group.delimiter() {
                    Delimiter::Parenthesis => format!("({inside})"),
                    Delimiter::Bracket => format!("[{inside}]"),
                    Delimiter::Brace => format!("{{ {inside} }}"),
                    Delimiter::None => inside,
                }
            }
            other => other.to_string(),
        };
        let is_apart = match (text.chars().next_back(), piece.chars().next()) {
            (None, _) | (_, None) => false,
            (Some(',' | ';'), _) => true,
            _ if after_joint => false,
            (Some('+' | '=' | '/'), _) | (_, Some('+' | '=' | '/')) => true,
            (Some('-' | ')'), Some('-')) => true,
            _ if text.ends_with("->") => true,
            (Some(last), Some(next)) => {
                (is_word(last) || last == '"') && (is_word(next) || matches!(next, '"' | '['))
            }
        };
        text.extend(is_apart.then_some(' '));
        text += &piece;
        after_joint = matches!(tree, TokenTree::Punct(mark) if mark.spacing() == Spacing::Joint);
    }
    text
}

fn literal_kind(literal: &Literal) -> Kind {
    let text = literal.to_string();
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        return Kind::Number(text);
    }
    match syn::Lit::new(literal.clone()) {
        syn::Lit::Str(string) => Kind::String(string.value()),
        syn::Lit::Char(c) => Kind::Char(c.value()),
        _ => Kind::Number(text),
    }
}

/// The value of a Rust string literal, raw or not.
pub fn string_value(tree: &TokenTree) -> Option<String> {
    let TokenTree::Literal(literal) = tree else { return None };
    let text = literal.to_string();
    match text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        // Descriptions are long, and syn goes through a string letter by letter.
        Some(plain) if !plain.contains(['\\', '\r']) => Some(plain.into()),
        _ => match literal_kind(literal) {
            Kind::String(value) => Some(value),
            _ => None,
        },
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn types_and_bounds_are_spelt_as_people_write_them() {
        for text in [
            "Vec<Option<std::string::String>>",
            "&'a mut [u8; 4]",
            "Box<dyn Fn(i32, &str) -> bool + Send>",
            "unsafe extern \"C\" fn(*const u8)",
            "(N + 1)*2<<3",
            "4- -1",
        ] {
            let tokens: proc_macro2::TokenStream = text.parse().unwrap();
            assert_eq!(super::spelling(tokens.to_string().parse().unwrap()), text);
        }
    }
}
