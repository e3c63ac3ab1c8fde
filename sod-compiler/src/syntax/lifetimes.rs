//! The lifetimes that a Rust type visibly takes from its surroundings.

use super::Code;
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};

/// A lifetime other than `'static` that the type does not bind itself.
pub struct Lifetime {
    /// Without the apostrophe. `_` if it is elided.
    pub name: String,
    pub first: Span,
    pub last: Span,
}

impl Code {
    /// Those hidden in paths, macros and function types are left for rustc to find.
    pub fn lifetimes(&self) -> Vec<Lifetime> {
        self.clone().replace_lifetimes(|_| true, "_")
    }

    /// Writes `replacement` for each lifetime whose name is `unwanted`, and gives those.
    pub fn replace_lifetimes(
        &mut self,
        unwanted: fn(&str) -> bool,
        replacement: &str,
    ) -> Vec<Lifetime> {
        // A binder or a projection can give a lifetime a meaning that does not show.
        let words = || self.text.split(|c: char| !c.is_alphanumeric() && c != '_');
        if !self.text.contains(['&', '\'']) || words().any(|word| matches!(word, "for" | "as")) {
            return Vec::new();
        }
        let mut replacer = Replacer { unwanted, replacement, found: Vec::new() };
        let replaced = self.tokens.clone().map(|tokens| replacer.stream(tokens));
        if !replacer.found.is_empty() {
            self.tokens = replaced;
        }
        replacer.found
    }
}

struct Replacer<'a> {
    unwanted: fn(&str) -> bool,
    replacement: &'a str,
    found: Vec<Lifetime>,
}

impl Replacer<'_> {
    fn stream(&mut self, tokens: TokenStream) -> TokenStream {
        let mut trees = tokens.into_iter().peekable();
        let mut result = Vec::new();
        while let Some(tree) = trees.next() {
            let next = trees.peek();
            let mark = if let TokenTree::Punct(mark) = &tree { mark.as_char() } else { ' ' };
            match (&tree, mark, next) {
                (TokenTree::Ident(word), _, Some(TokenTree::Group(_))) if is_function(word) => {
                    result.push(tree);
                    result.extend(trees.by_ref());
                }
                // An array's length, and a macro's arguments.
                (_, ';' | '!', _) => {
                    result.push(tree);
                    result.extend(trees.by_ref());
                }
                (_, '\'', Some(TokenTree::Ident(name))) => {
                    let (first, last) = (tree.span(), name.span());
                    if self.take(name.to_string(), first, last) {
                        result.extend(self.lifetime(first));
                        trees.next();
                    } else {
                        result.push(tree);
                    }
                }
                (_, '&', Some(next)) if !starts_lifetime(next) => {
                    let span = tree.span();
                    let mut ampersand = Punct::new('&', Spacing::Alone);
                    ampersand.set_span(span);
                    result.push(ampersand.into());
                    if self.take("_".into(), span, span) {
                        result.extend(self.lifetime(span));
                    }
                }
                (TokenTree::Group(group), ..) if group.delimiter() != Delimiter::Brace => {
                    let mut replaced = Group::new(group.delimiter(), self.stream(group.stream()));
                    replaced.set_span(group.span());
                    result.push(replaced.into());
                }
                _ => result.push(tree),
            }
        }
        result.into_iter().collect()
    }

    fn take(&mut self, name: String, first: Span, last: Span) -> bool {
        let is_taken = name != "static" && (self.unwanted)(&name);
        self.found.extend(is_taken.then_some(Lifetime { name, first, last }));
        is_taken
    }

    fn lifetime(&self, span: Span) -> [TokenTree; 2] {
        let mut apostrophe = Punct::new('\'', Spacing::Joint);
        apostrophe.set_span(span);
        [apostrophe.into(), Ident::new(self.replacement, span).into()]
    }
}

fn is_function(word: &Ident) -> bool {
    let word = word.to_string();
    word == "fn" || word.contains("Fn")
}

fn starts_lifetime(tree: &TokenTree) -> bool {
    match tree {
        TokenTree::Punct(mark) => mark.as_char() == '\'',
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            group.stream().into_iter().next().is_some_and(|first| starts_lifetime(&first))
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(text: &str) -> String {
        let code = Code { text: text.into(), tokens: text.parse().ok(), ..Code::default() };
        code.lifetimes().into_iter().map(|each| each.name).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn free_lifetimes_are_found() {
        assert_eq!(names("(&&'a str, [Cow<'_, str>; 1 & 2], &'static u8)"), "_ a _");
        assert_eq!(names("&mut dyn Fn(&u8) -> &u8"), "_");
    }

    #[test]
    fn bound_and_hidden_lifetimes_are_not() {
        for text in
            ["fn(&u8) -> &u8", "Box<dyn for<'a> Tr<'a>>", "<&u8 as Tr>::Out", "m!(&u8)", "A<{1&2}>"]
        {
            assert_eq!(names(text), "", "{text}");
        }
    }
}
