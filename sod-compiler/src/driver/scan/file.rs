//! Parses a Rust file, unless it nests so deeply that the parser would exhaust the stack.

use crate::limits::{BRACKET_DEPTH, RUST_EXPRESSION_TOKENS};
use proc_macro2::{Delimiter, LexError, Spacing, TokenStream, TokenTree};

pub(super) fn parse(text: &str) -> syn::Result<syn::File> {
    let is_shebang =
        text.strip_prefix("#!").is_some_and(|rest| !rest.trim_start().starts_with('['));
    // Blanked, not removed, so that offsets stay true.
    let skipped = if is_shebang { text.find('\n').unwrap_or(text.len()) } else { 0 };
    let text = " ".repeat(skipped) + &text[skipped..];
    let tokens: TokenStream = text.parse().map_err(|error: LexError| {
        let message = "this is not a Rust token, or its bracket or quote has no partner";
        syn::Error::new(error.span(), message)
    })?;
    check_nesting(tokens.clone(), 0, 0)?;
    syn::parse2(tokens)
}

/// Operators nest without brackets, so each token of an unfinished expression or type may be a
/// level. `outer` counts those outside these `brackets`.
fn check_nesting(tokens: TokenStream, brackets: usize, outer: usize) -> syn::Result<()> {
    let (mut run, mut open_angles, mut after_joint) = (0, 0_usize, false);
    for tree in tokens {
        run += 1;
        if outer + run > RUST_EXPRESSION_TOKENS {
            let message =
                format!("this expression or type has more than {RUST_EXPRESSION_TOKENS} tokens");
            return Err(syn::Error::new(tree.span(), message));
        }
        let is_joint = matches!(&tree, TokenTree::Punct(mark) if mark.spacing() == Spacing::Joint);
        match tree {
            TokenTree::Group(group) if brackets == BRACKET_DEPTH => {
                let message = format!("brackets nest more than {BRACKET_DEPTH} deep");
                return Err(syn::Error::new(group.span_open(), message));
            }
            TokenTree::Group(group) => {
                check_nesting(group.stream(), brackets + 1, outer + run)?;
                if group.delimiter() == Delimiter::Brace {
                    (run, open_angles) = (0, 0);
                }
            }
            TokenTree::Punct(mark) => match mark.as_char() {
                '<' if !is_joint && !after_joint => open_angles += 1,
                '>' => open_angles = open_angles.saturating_sub(1),
                ',' if open_angles > 0 => {}
                ',' | ';' | '#' => (run, open_angles) = (0, 0),
                _ => {}
            },
            _ => {}
        }
        after_joint = is_joint;
    }
    Ok(())
}
