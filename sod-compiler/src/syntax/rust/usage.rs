//! What a body or an expression takes from its surroundings: variables, and its next method.

use super::fits_the_stack;
use super::known_macros::{Arguments, arguments_of, format_captures};
use super::words::{Word, words};
use crate::limits::NESTING;
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::visit::{self, Visit};
use syn::{Expr, Ident, Pat, Token};

#[derive(Clone, Debug, Default)]
pub struct Usage {
    /// Each use of a variable that the code does not bind itself.
    pub variables: Vec<Occurrence>,
    /// Each `name` in `suppliedp.name`.
    pub flags: Vec<Occurrence>,
    pub next_calls: NextCalls,
    /// It calls some macro, other than `call_next_method!()` with no arguments.
    pub has_other_macros: bool,
    /// It names `has_next_method!`.
    pub tests_next: bool,
    /// The class and the name in each `Class::name(self)` and `self.upcast::<Class>().name()`.
    pub calls_on_receiver: Vec<(Ident, Ident)>,
}

#[derive(Clone, Debug)]
pub struct Occurrence {
    pub name: String,
    pub span: Span,
    /// It is in a format string, whose span this is.
    pub is_captured: bool,
}

/// How often one run of a body may call its next method.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum NextCalls {
    #[default]
    Never,
    /// No call shows, but a macro could hide any number.
    Unseen,
    AtMostOnce,
    Repeatedly,
}

impl Usage {
    /// From the syntax tree, if syn can make one.
    pub fn of(tokens: &TokenStream) -> Usage {
        let mut walker = Walker::default();
        walker.expression(tokens.clone());
        walker.finish()
    }

    /// From the words alone, so that a local counts as the variable that it shadows.
    pub fn of_words(tokens: &TokenStream) -> Usage {
        let mut walker = Walker::default();
        walker.unparsed(tokens.clone());
        walker.finish()
    }

    pub fn mentions(&self, variable: &str) -> bool {
        self.variables.iter().any(|each| each.name == variable)
    }
}

/// Whether a variable that is bound at one span is seen from the other. Only its debug form shows a
/// span's hygiene. If that ever changes, all spans are taken to be alike.
pub fn same_hygiene(a: Span, b: Span) -> bool {
    let context = |span: Span| {
        let text = format!("{span:?}");
        text.strip_prefix('#').and_then(|rest| rest.split(' ').next()?.parse::<u32>().ok())
    };
    context(a) == context(b)
}

#[derive(Default)]
struct Walker {
    usage: Usage,
    bound: Vec<(String, Span)>,
    /// The most calls of the next method on any path so far.
    calls: usize,
    has_unknown_macro: bool,
    macro_depth: usize,
}

impl Walker {
    fn finish(mut self) -> Usage {
        self.usage.next_calls = match (self.calls, self.has_unknown_macro) {
            (0, false) if !self.usage.tests_next => NextCalls::Never,
            (0, _) => NextCalls::Unseen,
            (1, false) => NextCalls::AtMostOnce,
            _ => NextCalls::Repeatedly,
        };
        self.usage
    }

    fn mention(&mut self, name: String, span: Span, is_captured: bool) {
        if !self.bound.iter().any(|(other, at)| *other == name && same_hygiene(*at, span)) {
            self.usage.variables.push(Occurrence { name, span, is_captured });
        }
    }

    fn expression(&mut self, tokens: TokenStream) {
        match self.parse(syn::parse2::<Expr>, &tokens) {
            Some(expression) => self.visit_expr(&expression),
            None => self.unparsed(tokens),
        }
    }

    fn parse<T>(
        &self,
        parser: impl FnOnce(TokenStream) -> syn::Result<T>,
        tokens: &TokenStream,
    ) -> Option<T> {
        let fits = self.macro_depth < NESTING / 8 && fits_the_stack(tokens.clone());
        fits.then(|| parser(tokens.clone()).ok()).flatten()
    }

    fn unparsed(&mut self, tokens: TokenStream) {
        self.repeated(|walker| {
            for word in words(tokens) {
                match word {
                    Word::Variable(name, span) => walker.mention(name, span, false),
                    Word::Capture(name, span) => walker.mention(name, span, true),
                    Word::Macro(name) => drop(walker.call_macro(&name)),
                }
            }
        });
    }

    /// Notes the call, and says what the arguments are if that is known.
    fn call_macro(&mut self, name: &str) -> Option<Arguments> {
        match name {
            "call_next_method" => self.calls += 1,
            "has_next_method" => self.usage.tests_next = true,
            _ => {
                self.has_unknown_macro |= arguments_of(name).is_none();
                return arguments_of(name);
            }
        }
        Some(Arguments::Plain)
    }

    fn scoped(&mut self, walk: impl FnOnce(&mut Self)) {
        let outer = self.bound.len();
        walk(self);
        self.bound.truncate(outer);
    }

    /// For code that may run any number of times.
    fn repeated(&mut self, walk: impl FnOnce(&mut Self)) {
        let before = self.calls;
        self.scoped(walk);
        self.calls += usize::from(self.calls > before);
    }

    /// For one of several branches that start with `before` calls.
    fn branch(&mut self, before: usize, walk: impl FnOnce(&mut Self)) {
        let others = std::mem::replace(&mut self.calls, before);
        self.scoped(walk);
        self.calls = self.calls.max(others);
    }

    fn macro_arguments(&mut self, tokens: TokenStream, known: Option<Arguments>) {
        let arguments = split(tokens);
        let names: Vec<String> =
            arguments.iter().filter_map(|each| named(each)).map(|(name, _)| name).collect();
        for (index, argument) in arguments.iter().enumerate() {
            let value = known.and(named(argument)).map_or(&argument[..], |(_, value)| value);
            if known.is_none_or(|known| known == Arguments::Format(index)) {
                self.format_string(value, if known.is_some() { &names } else { &[] });
            }
            let value: TokenStream = value.iter().cloned().collect();
            if known == Some(Arguments::Matches) && index == 1 {
                self.guarded_pattern(value);
            } else {
                self.expression(value);
            }
        }
    }

    fn format_string(&mut self, trees: &[TokenTree], named: &[String]) {
        match trees {
            [TokenTree::Literal(literal)] => {
                let text = literal.to_string();
                for name in format_captures(&text) {
                    if !named.iter().any(|other| other == name) {
                        self.mention(name.into(), literal.span(), true);
                    }
                }
            }
            [TokenTree::Group(group)] if group.delimiter() == proc_macro2::Delimiter::None => {
                self.format_string(&group.stream().into_iter().collect::<Vec<_>>(), named);
            }
            _ => {}
        }
    }

    fn guarded_pattern(&mut self, tokens: TokenStream) {
        let parser = |input: ParseStream<'_>| {
            let pattern = Pat::parse_multi_with_leading_vert(input)?;
            let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse::<Expr>());
            Ok((pattern, guard.transpose()?))
        };
        match self.parse(|tokens| parser.parse2(tokens), &tokens) {
            Some((pattern, guard)) => self.repeated(|walker| {
                walker.visit_pat(&pattern);
                guard.iter().for_each(|guard| walker.visit_expr(guard));
            }),
            None => self.unparsed(tokens),
        }
    }

    fn send(&mut self, tokens: TokenStream) {
        let Some(call) = self.parse(syn::parse2::<syn::ExprMethodCall>, &tokens) else {
            return self.unparsed(tokens);
        };
        self.visit_expr(&call.receiver);
        for argument in &call.args {
            self.visit_expr(if let Expr::Assign(keyword) = argument {
                &keyword.right
            } else {
                argument
            });
        }
    }
}

impl<'ast> Visit<'ast> for Walker {
    fn visit_expr_path(&mut self, path: &syn::ExprPath) {
        if let Some(ident) = path.path.get_ident().filter(|_| path.qself.is_none()) {
            self.mention(ident.unraw().to_string(), ident.span(), false);
        }
    }

    fn visit_expr_call(&mut self, call: &'ast syn::ExprCall) {
        if let Expr::Path(function) = &*call.func
            && call.args.first().is_some_and(is_receiver)
            && let Some(name) = function.path.segments.last()
        {
            let class = match function.qself.as_ref().map(|qualifier| &*qualifier.ty) {
                Some(syn::Type::Path(ty)) if function.path.segments.len() == 1 => {
                    ty.path.segments.last()
                }
                Some(_) => None,
                None => function.path.segments.iter().nth_back(1),
            };
            let found = class.map(|class| (class.ident.unraw(), name.ident.unraw()));
            self.usage.calls_on_receiver.extend(found);
        }
        visit::visit_expr_call(self, call);
    }

    fn visit_expr_method_call(&mut self, call: &'ast syn::ExprMethodCall) {
        if let Expr::MethodCall(cast) = &*call.receiver
            && is_receiver(&call.receiver)
            && let Some(syn::GenericArgument::Type(syn::Type::Path(class))) =
                cast.turbofish.as_ref().and_then(|arguments| arguments.args.first())
            && let Some(class) = class.path.segments.last()
        {
            self.usage.calls_on_receiver.push((class.ident.unraw(), call.method.unraw()));
        }
        visit::visit_expr_method_call(self, call);
    }

    fn visit_expr_field(&mut self, field: &'ast syn::ExprField) {
        if let (Expr::Path(base), syn::Member::Named(flag)) = (&*field.base, &field.member)
            && base.path.is_ident("suppliedp")
        {
            let name = flag.unraw().to_string();
            self.usage.flags.push(Occurrence { name, span: flag.span(), is_captured: false });
        }
        visit::visit_expr_field(self, field);
    }

    fn visit_pat_ident(&mut self, pattern: &'ast syn::PatIdent) {
        self.bound.push((pattern.ident.unraw().to_string(), pattern.ident.span()));
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_block(&mut self, block: &'ast syn::Block) {
        self.scoped(|walker| visit::visit_block(walker, block));
    }

    fn visit_local(&mut self, local: &'ast syn::Local) {
        local.init.iter().for_each(|init| self.visit_local_init(init));
        // One that may be switched off shadows nothing for certain.
        if !local.attrs.iter().any(|each| each.path().is_ident("cfg")) {
            self.visit_pat(&local.pat);
        }
    }

    fn visit_expr_let(&mut self, test: &'ast syn::ExprLet) {
        self.visit_expr(&test.expr);
        self.visit_pat(&test.pat);
    }

    fn visit_expr_if(&mut self, choice: &'ast syn::ExprIf) {
        let mut before = 0;
        self.scoped(|walker| {
            walker.visit_expr(&choice.cond);
            before = walker.calls;
            walker.visit_block(&choice.then_branch);
        });
        if let Some((_, otherwise)) = &choice.else_branch {
            self.branch(before, |walker| walker.visit_expr(otherwise));
        }
    }

    fn visit_expr_match(&mut self, choice: &'ast syn::ExprMatch) {
        self.visit_expr(&choice.expr);
        let mut before = self.calls;
        for arm in &choice.arms {
            self.branch(before, |walker| {
                // A guard may run for each alternative, and before any later arm.
                walker.visit_pat(&arm.pat);
                walker.calls += usize::from(walker.calls > before);
                before = walker.calls;
                walker.visit_expr(&arm.body);
            });
        }
    }

    fn visit_expr_for_loop(&mut self, each: &'ast syn::ExprForLoop) {
        self.visit_expr(&each.expr);
        self.repeated(|walker| {
            walker.visit_pat(&each.pat);
            walker.visit_block(&each.body);
        });
    }

    fn visit_expr_while(&mut self, each: &'ast syn::ExprWhile) {
        self.repeated(|walker| visit::visit_expr_while(walker, each));
    }

    fn visit_expr_loop(&mut self, each: &'ast syn::ExprLoop) {
        self.repeated(|walker| walker.visit_block(&each.body));
    }

    fn visit_expr_closure(&mut self, closure: &'ast syn::ExprClosure) {
        self.repeated(|walker| visit::visit_expr_closure(walker, closure));
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let name = call.path.segments.last().map(|last| last.ident.unraw().to_string());
        let name = name.unwrap_or_default();
        self.usage.has_other_macros |= name != "call_next_method" || !call.tokens.is_empty();
        let mut known = self.call_macro(&name);
        if known == Some(Arguments::Absent) && !call.tokens.is_empty() {
            (known, self.has_unknown_macro) = (None, true);
        }
        self.macro_depth += 1;
        match known {
            Some(Arguments::Unevaluated) => {}
            Some(Arguments::Send) => self.send(call.tokens.clone()),
            _ => self.scoped(|walker| walker.macro_arguments(call.tokens.clone(), known)),
        }
        self.macro_depth -= 1;
    }

    /// Only a macro can see the variables around it.
    fn visit_item(&mut self, item: &syn::Item) {
        if let syn::Item::Macro(definition) = item {
            self.has_unknown_macro = true;
            self.unparsed(definition.mac.tokens.clone());
        }
    }

    fn visit_type(&mut self, _: &syn::Type) {}

    fn visit_attribute(&mut self, _: &syn::Attribute) {}
}

fn is_receiver(argument: &Expr) -> bool {
    match argument {
        Expr::Path(path) => path.path.is_ident("self") || path.path.is_ident("me"),
        Expr::Reference(reference) => is_receiver(&reference.expr),
        Expr::Unary(unary) => is_receiver(&unary.expr),
        Expr::Paren(inner) => is_receiver(&inner.expr),
        Expr::Group(inner) => is_receiver(&inner.expr),
        Expr::MethodCall(call) => {
            (call.method == "upcast" || call.method == "upcast_mut") && is_receiver(&call.receiver)
        }
        _ => false,
    }
}

/// At each `,` and `;`. A piece that this cuts short does not parse, so all its words count.
fn split(tokens: TokenStream) -> Vec<Vec<TokenTree>> {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    let is_separator = |tree: &TokenTree| matches!(tree, TokenTree::Punct(mark) if matches!(mark.as_char(), ',' | ';'));
    trees.split(is_separator).filter(|piece| !piece.is_empty()).map(<[_]>::to_vec).collect()
}

/// `name = value`.
fn named(argument: &[TokenTree]) -> Option<(String, &[TokenTree])> {
    match argument {
        [_, _, TokenTree::Punct(second), ..] if matches!(second.as_char(), '=' | '>') => None,
        [TokenTree::Ident(name), TokenTree::Punct(mark), value @ ..] if mark.as_char() == '=' => {
            Some((name.unraw().to_string(), value))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::{NextCalls, Usage};

    fn usage(text: &str) -> Usage {
        Usage::of(&format!("{{ {text} }}").parse().unwrap())
    }

    #[test]
    fn variables_are_found_wherever_they_are_read() {
        for text in [
            "let x = x;",
            "let Some(x) = a else { x };",
            "{ let x = 1; } x",
            "if let Some(x) = a {} else { x }",
            "match a { Some(x) => 1, _ if x => 2 }",
            "for x in x {}",
            "S { x }",
            "#[cfg(any())] let x = 1; x",
            "format!(\"{:x$}\", 1)",
            "assert_eq!(1, 2, \"{x:?}\")",
            "vec![0; x]",
            "matches!(a, Some(y) if y == x)",
            "log::info!(target: \"t\", \"{x}\")",
            "unknown!(a => x)",
            "make!(A, x)",
            "send!(a.m(k = x))",
            "macro_rules! m { () => { x } }",
            "let y = x.",
        ] {
            assert!(usage(text).mentions("x"), "{text}");
        }
    }

    #[test]
    fn locals_members_and_plain_strings_are_not_variables() {
        for text in [
            "let x = 1; x",
            "let (a, S { x, .. }) = b; println!(\"{x}\"); unknown!(a => x)",
            "|x| x + 1",
            "if let Some(x) = a && x { x }",
            "match a { Some(x) if x => x }",
            "for x in a { x }",
            "while let Some(x) = a { x }",
            "fn f(x: u8) -> u8 { x }",
            "a.x + b::x + S { x: 1 }.x()",
            "\"{x}\"",
            "assert_eq!(a, \"{x}\")",
            "vec![\"{x}\"]",
            "format!(\"{x} {{x}}\", x = 1)",
            "matches!(a, Some(x) if x > 1)",
            "make!(A, x = 1); send!(a.m(x = 1))",
            "stringify!(x)",
        ] {
            assert!(!usage(text).mentions("x"), "{text}");
        }
    }

    #[test]
    fn calls_of_the_next_method_are_counted_on_the_longest_path() {
        use NextCalls::{AtMostOnce, Never, Repeatedly, Unseen};
        for (text, calls) in [
            ("debug_assert_eq!(1, 1); if !(a) {}", Never),
            ("log!(1)", Unseen),
            ("has_next_method!()", Unseen),
            ("format!(\"{}\", NEXT)", AtMostOnce),
            ("if a { NEXT } else if b { NEXT } else { NEXT }", AtMostOnce),
            ("match a { 1 => NEXT, _ => NEXT }", AtMostOnce),
            ("NEXT; NEXT", Repeatedly),
            ("if NEXT {} else { NEXT }", Repeatedly),
            ("match a { 1 | 2 if NEXT => {} }", Repeatedly),
            ("loop { NEXT }", Repeatedly),
            ("while NEXT {}", Repeatedly),
            ("for _ in a { NEXT }", Repeatedly),
            ("f(|| NEXT)", Repeatedly),
            ("twice!(NEXT)", Repeatedly),
            ("NEXT.", Repeatedly),
        ] {
            assert_eq!(
                usage(&text.replace("NEXT", "call_next_method!()")).next_calls,
                calls,
                "{text}"
            );
        }
    }
}
