//! Habits from methods and from other languages, which rustc would report in terms of generated code.

use super::fits_the_stack;
use super::known_macros::{Arguments, arguments_of};
use super::words::has_attribute;
use crate::limits::NESTING;
use crate::syntax::Code;
use proc_macro2::Span;
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};

const NEXT_METHOD: &str = "call_next_method";

#[derive(Clone, Copy, PartialEq)]
pub enum Slip {
    /// `self`, as a value.
    Receiver,
    /// `super`, as a value.
    Super,
    /// A `?` that would leave the code itself.
    Question,
    /// `name = value`, as an argument of `call_next_method!`.
    NamedArgument,
    /// A `call_next_method!` with some arguments, but not this many.
    ArgumentCount(usize),
}

impl Code {
    /// Where the code certainly has this. What is inside an unknown macro may mean anything.
    pub fn find(&self, slip: Slip) -> Option<Span> {
        let text = match slip {
            Slip::Receiver => "self",
            Slip::Super => "super",
            Slip::Question => "?",
            Slip::NamedArgument | Slip::ArgumentCount(_) => NEXT_METHOD,
        };
        let tokens = self
            .tokens
            .clone()
            .filter(|it| self.text.contains(text) && fits_the_stack(it.clone()))?;
        // What is switched off is never compiled.
        if self.text.contains("cfg") && has_attribute(tokens.clone()) {
            return None;
        }
        let mut finder = Finder { slip, text, macro_depth: 0, found: None };
        // A macro of its own could have a name that is known.
        if self.text.contains("macro_rules") {
            finder.macro_depth = usize::MAX;
        }
        finder.visit_expr(&syn::parse2(tokens).ok()?);
        finder.found
    }
}

struct Finder {
    slip: Slip,
    text: &'static str,
    macro_depth: usize,
    found: Option<Span>,
}

impl Finder {
    fn check_next_method(&self, name: &syn::Ident, arguments: &[&syn::Expr]) -> Option<Span> {
        match self.slip {
            Slip::NamedArgument => arguments.iter().find_map(|argument| match argument {
                syn::Expr::Assign(named) => Some(named.eq_token.span),
                _ => None,
            }),
            Slip::ArgumentCount(count) => {
                (!arguments.is_empty() && arguments.len() != count).then(|| name.span())
            }
            _ => None,
        }
    }
}

impl<'ast> Visit<'ast> for Finder {
    fn visit_expr(&mut self, expression: &'ast syn::Expr) {
        let found = match expression {
            syn::Expr::Closure(_) | syn::Expr::Async(_) | syn::Expr::TryBlock(_)
                if self.slip == Slip::Question =>
            {
                return;
            }
            syn::Expr::Try(attempt) if self.slip == Slip::Question => {
                Some(attempt.question_token.span)
            }
            syn::Expr::Path(path) if matches!(self.slip, Slip::Receiver | Slip::Super) => {
                path.path.get_ident().filter(|it| *it == self.text).map(syn::Ident::span)
            }
            _ => None,
        };
        self.found = self.found.or(found);
        visit::visit_expr(self, expression);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let Some(name) = call.path.get_ident() else { return };
        // A program may well have a `send!` or a `make!` of its own.
        let holds_expressions = name == NEXT_METHOD
            || name == "vec"
            || matches!(arguments_of(&name.to_string()), Some(Arguments::Format(_)));
        if !holds_expressions
            || self.macro_depth >= NESTING / 8
            || !fits_the_stack(call.tokens.clone())
        {
            return;
        }
        let Ok(arguments) = call.parse_body_with(Punctuated::<_, syn::Token![,]>::parse_terminated)
        else {
            return;
        };
        let arguments: Vec<&syn::Expr> = arguments.iter().collect();
        if name == NEXT_METHOD {
            self.found = self.found.or(self.check_next_method(name, &arguments));
        }
        self.macro_depth += 1;
        arguments.into_iter().for_each(|argument| self.visit_expr(argument));
        self.macro_depth -= 1;
    }

    fn visit_item(&mut self, _: &syn::Item) {}
}
