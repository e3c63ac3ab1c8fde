//! Turns the compiler's text and splices into tokens.
//!
//! Text goes to rustc's lexer in stretches that are as long as possible: only the brackets that
//! enclose a splice are built here.

use proc_macro::{Delimiter, Group, Span, TokenStream, TokenTree};
use sod_compiler::emit::rust::output::{INDEX_END, LOCATE, LOCATE_END, Output, Piece, SPLICE};
use std::collections::HashMap;

pub fn assemble(output: Output) -> TokenStream {
    let pieces = output.pieces.into_inner();
    let mut assembler = Assembler {
        text: &output.text,
        pieces: &pieces,
        lexed: HashMap::new(),
        locations: Vec::new(),
        streams: Vec::new(),
    };
    let mut outer = Vec::new();
    let mut start = 0;
    for at in breaks(output.text.as_bytes()) {
        assembler.text(start, at);
        start = at + 1;
        match output.text.as_bytes()[at] {
            b'(' | b'[' | b'{' => outer.push(std::mem::take(&mut assembler.streams)),
            b')' => assembler.close(Delimiter::Parenthesis, outer.pop().unwrap_or_default()),
            b']' => assembler.close(Delimiter::Bracket, outer.pop().unwrap_or_default()),
            b'}' => assembler.close(Delimiter::Brace, outer.pop().unwrap_or_default()),
            LOCATE_END => drop(assembler.locations.pop()),
            _ => start = assembler.piece(start),
        }
    }
    assembler.text(start, output.text.len());
    assembler.streams.into_iter().collect()
}

/// The offsets, in order, of the marks and of the brackets around them.
fn breaks(text: &[u8]) -> Vec<usize> {
    let mut breaks = Vec::new();
    // The open brackets, of which the first `broken` are in `breaks`.
    let (mut open, mut broken) = (Vec::new(), 0);
    let mut at = 0;
    while at < text.len() {
        match text[at] {
            b'(' | b'[' | b'{' => open.push(at),
            b')' | b']' | b'}' => {
                open.pop();
                if open.len() < broken {
                    broken = open.len();
                    breaks.push(at);
                }
            }
            SPLICE | LOCATE | LOCATE_END => {
                breaks.extend_from_slice(&open[broken..]);
                broken = open.len();
                breaks.push(at);
            }
            _ => {}
        }
        at += 1;
    }
    breaks
}

struct Assembler<'a> {
    text: &'a str,
    pieces: &'a [Piece],
    /// Short stretches, such as `:` and `,`, recur.
    lexed: HashMap<&'a str, TokenStream>,
    locations: Vec<Span>,
    /// The contents so far of the innermost open bracket.
    streams: Vec<TokenStream>,
}

impl Assembler<'_> {
    fn text(&mut self, start: usize, end: usize) {
        const SHORT: usize = 48;
        let text = self.text[start..end].trim_ascii();
        let lex = || text.parse::<TokenStream>().expect("generated text is made of tokens");
        let stream = match text.len() {
            0 => return,
            1..SHORT => self.lexed.entry(text).or_insert_with(lex).clone(),
            _ => lex(),
        };
        self.streams.push(match self.locations.last() {
            Some(&span) => relocate(stream, span),
            None => stream,
        });
    }

    /// Takes the index at `start`, and gives the offset after it.
    fn piece(&mut self, start: usize) -> usize {
        let (mut index, mut at) = (0, start);
        while self.text.as_bytes()[at] != INDEX_END {
            index = 10 * index + usize::from(self.text.as_bytes()[at] - b'0');
            at += 1;
        }
        match &self.pieces[index] {
            Piece::Tokens(tokens) => self.streams.push(tokens.clone().into()),
            Piece::Location(span) => {
                self.locations.push(Span::call_site().located_at(span.unwrap()))
            }
        }
        at + 1
    }

    fn close(&mut self, delimiter: Delimiter, outer: Vec<TokenStream>) {
        let mut group = Group::new(
            delimiter,
            std::mem::replace(&mut self.streams, outer).into_iter().collect(),
        );
        if let Some(&span) = self.locations.last() {
            group.set_span(span);
        }
        self.streams.push(TokenTree::from(group).into());
    }
}

fn relocate(stream: TokenStream, span: Span) -> TokenStream {
    let relocated = stream.into_iter().map(|mut tree| {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), relocate(group.stream(), span)).into();
        }
        tree.set_span(span);
        tree
    });
    relocated.collect()
}
