//! Token trees, as both sources deliver them, and a cursor over one level.

use crate::source::Span;
use proc_macro2::{Delimiter, TokenTree};
use std::rc::Rc;

#[derive(Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
    /// The Rust token that this was made from.
    pub tree: Option<TokenTree>,
}

#[derive(Debug)]
pub(super) enum Kind {
    Word(String),
    Number(String),
    String(String),
    Char(char),
    /// `joint` if another punctuation character follows at once.
    Punct {
        mark: char,
        joint: bool,
    },
    /// A Rust group keeps its contents in `tree` until they are needed, as bodies never are.
    Group {
        delimiter: Delimiter,
        contents: Option<Rc<[Token]>>,
        closed: bool,
    },
    /// Fine inside a fragment, and otherwise an error: its message and its help.
    Invalid(String, String),
}

impl Token {
    pub fn describe(&self) -> String {
        match &self.kind {
            Kind::Word(text) | Kind::Number(text) => format!("`{text}`"),
            Kind::String(_) => "a string".into(),
            Kind::Char(_) => "a character literal".into(),
            Kind::Punct { mark, .. } => format!("`{mark}`"),
            Kind::Group { delimiter, .. } => opener(*delimiter).into(),
            Kind::Invalid(..) => "an invalid token".into(),
        }
    }
}

pub(super) fn opener(delimiter: Delimiter) -> &'static str {
    match delimiter {
        Delimiter::Parenthesis => "`(`",
        Delimiter::Bracket => "`[`",
        Delimiter::Brace => "`{`",
        Delimiter::None => "a macro argument",
    }
}

#[derive(Clone)]
pub(super) struct Cursor {
    pub tokens: Rc<[Token]>,
    pub position: usize,
    /// Where the tokens end, and what to call that in an error.
    pub end: (Span, &'static str),
}

impl Cursor {
    pub fn peek(&self, ahead: usize) -> Option<&Token> {
        self.tokens.get(self.position + ahead)
    }

    pub fn kind(&self, ahead: usize) -> Option<&Kind> {
        match self.tokens.get(self.position + ahead) {
            Some(token) => Some(&token.kind),
            None => None,
        }
    }

    pub fn is_done(&self) -> bool {
        self.position >= self.tokens.len()
    }

    pub fn span(&self) -> Span {
        self.peek(0).map_or(self.end.0, |token| token.span)
    }

    /// From the token at `start` to the last one taken.
    pub fn span_since(&self, start: usize) -> Span {
        match &self.tokens[start..self.position] {
            [] => self.span(),
            [first, ..] => first.span.to(self.tokens[self.position - 1].span),
        }
    }

    pub fn skip(&mut self, count: usize) {
        self.position = self.tokens.len().min(self.position + count);
    }

    pub fn word(&self, ahead: usize) -> Option<&str> {
        match self.kind(ahead) {
            Some(Kind::Word(word)) => Some(word),
            _ => None,
        }
    }

    pub fn is_word(&self, ahead: usize, wanted: &str) -> bool {
        matches!(self.kind(ahead), Some(Kind::Word(word)) if word == wanted)
    }

    /// Whether the punctuation `marks` stands here, written without spaces.
    pub fn is(&self, ahead: usize, marks: &str) -> bool {
        let marks = marks.as_bytes();
        let mut index = 0;
        while index < marks.len() {
            match self.kind(ahead + index) {
                Some(&Kind::Punct { mark, joint })
                    if mark == marks[index] as char && (joint || index + 1 == marks.len()) => {}
                _ => return false,
            }
            index += 1;
        }
        true
    }

    /// A `:` that does not start a `::`.
    pub fn is_colon(&self, ahead: usize) -> bool {
        self.is(ahead, ":") && (!self.is(ahead, "::") || self.is(ahead, ":::"))
    }

    pub fn is_group(&self, ahead: usize, wanted: Delimiter) -> bool {
        matches!(self.kind(ahead), Some(Kind::Group { delimiter, .. }) if *delimiter == wanted)
    }

    pub fn eat(&mut self, marks: &str) -> bool {
        let found = self.is(0, marks);
        if found {
            self.position += marks.len();
        }
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.is_word(0, word);
        self.position += usize::from(found);
        found
    }
}
