//! Generated Rust: text, with marks where the user's own tokens go.
//!
//! Proc macros run unoptimized in debug builds, where making tokens one by one is slow. Text is left to
//! rustc's lexer instead. Brackets in it are always tokens: a literal that might hold one is spliced.

use crate::source::Span;
use crate::syntax::{Code, Name};
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use std::cell::RefCell;

/// `SPLICE`, an index and `INDEX_END` stand for a [`Piece::Tokens`].
pub const SPLICE: u8 = 1;
pub const INDEX_END: u8 = 2;
/// `LOCATE`, an index and `INDEX_END` start text whose errors belong at a [`Piece::Location`].
pub const LOCATE: u8 = 3;
pub const LOCATE_END: u8 = 4;

pub enum Piece {
    Tokens(TokenStream),
    Location(proc_macro2::Span),
}

#[derive(Default)]
pub struct Output {
    pub text: String,
    pub pieces: RefCell<Vec<Piece>>,
}

impl Output {
    fn mark(&self, kind: u8, piece: Piece) -> String {
        let mut pieces = self.pieces.borrow_mut();
        pieces.push(piece);
        format!(" {}{}{}", kind as char, pieces.len() - 1, INDEX_END as char)
    }

    pub fn tokens(&self, tokens: impl Into<TokenStream>) -> String {
        self.mark(SPLICE, Piece::Tokens(tokens.into()))
    }

    /// Rust code as the user wrote it.
    pub fn code(&self, code: &Code) -> String {
        self.tokens(code.tokens.clone().unwrap_or_default())
    }

    pub fn string(&self, value: &str) -> String {
        self.tokens(TokenTree::from(Literal::string(value)))
    }

    /// An identifier that resolves, and is reported on, as if the user had written it at `span`.
    pub fn ident_at(&self, text: &str, span: proc_macro2::Span) -> String {
        self.tokens(TokenTree::from(Ident::new_raw(&identifier(text)[2..], span)))
    }

    pub fn name(&self, name: &Name) -> String {
        match name.span {
            Span::Tokens { first, .. } => self.ident_at(&name.text, first),
            _ => identifier(&name.text),
        }
    }

    /// An item that holds an `unsafe` of the user's own, so that `forbid(unsafe_code)` sees what trusts C.
    pub fn user_unsafe(&self, span: proc_macro2::Span) -> String {
        let mut block = proc_macro2::Group::new(proc_macro2::Delimiter::Brace, TokenStream::new());
        block.set_span(span);
        let tokens: TokenStream =
            [TokenTree::from(Ident::new("unsafe", span)), block.into()].into_iter().collect();
        format!(
            "#[allow(unused_unsafe, clippy::undocumented_unsafe_blocks)] const _: () = {};",
            self.tokens(tokens)
        )
    }

    /// `text`, which still resolves as the macro's own, but is reported on at `span`.
    pub fn at(&self, span: Span, text: &str) -> String {
        match span {
            Span::Tokens { first, .. } => {
                format!("{}{text}{}", self.mark(LOCATE, Piece::Location(first)), LOCATE_END as char)
            }
            _ => text.into(),
        }
    }
}

/// Any name as a raw identifier. The few that cannot be raw get a `_` after them.
pub fn identifier(name: &str) -> String {
    match name {
        "" | "_" | "self" | "Self" | "super" | "crate" => {
            format!("r#{name}_{}", if name.is_empty() { "_" } else { "" })
        }
        "$crate" => "r#crate_".into(),
        _ => format!("r#{name}"),
    }
}

pub fn byte_string(bytes: impl IntoIterator<Item = u8>) -> String {
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    let mut text = String::from("b\"");
    for byte in bytes {
        text.push_str("\\x");
        text.push(DIGITS[usize::from(byte >> 4)] as char);
        text.push(DIGITS[usize::from(byte & 15)] as char);
    }
    text + "\""
}

/// Each item followed by a comma.
pub fn commas(items: impl IntoIterator<Item = String>) -> String {
    let mut text = String::new();
    for item in items {
        text.push_str(&item);
        text.push(',');
    }
    text
}

/// Nested pairs, balanced so that reaching a leaf takes few steps.
pub fn tree(leaves: &[String]) -> String {
    match leaves {
        [] => "()".into(),
        [only] => only.clone(),
        _ => {
            let (left, right) = leaves.split_at(leaves.len() / 2);
            format!("({},{})", tree(left), tree(right))
        }
    }
}

/// Leaf number `index` of a [`tree`] of `count`.
pub fn leaf(mut tree: String, mut index: usize, mut count: usize) -> String {
    while count > 1 {
        let half = count / 2;
        if index < half {
            (tree, count) = (format!("__sod::Left::<{tree}>"), half);
        } else {
            (tree, index, count) = (format!("__sod::Right::<{tree}>"), index - half, count - half);
        }
    }
    tree
}
