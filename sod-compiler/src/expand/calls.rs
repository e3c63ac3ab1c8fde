//! `make!` and its kin, and `send!`. They know nothing of classes: rustc checks keywords as fields.

use super::Environment;
use super::report::Reporter;
use crate::diagnostics::Diagnostics;
use crate::emit::rust::output::{Output, commas};
use crate::layout::name_key;
use crate::source::Sources;
use crate::syntax::ast::{Call, KeywordArgument};
use crate::syntax::{parse_keyword_arguments, parse_send};
use proc_macro2::{TokenStream, TokenTree};

/// `[plumbing] [class] keywords…` becomes the list of arguments for making an instance of that class. With
/// `?` before the keywords, required ones are left to be checked at run time.
pub fn make(input: TokenStream, environment: &dyn Environment) -> Output {
    expand(input, environment, |out, trees, diagnostics| {
        let Some(TokenTree::Group(class)) = trees.next() else { return None };
        let is_dynamic = trees
            .next_if(|tree| matches!(tree, TokenTree::Punct(mark) if mark.as_char() == '?'))
            .is_some();
        let keywords = parse_keyword_arguments(trees.collect(), diagnostics)?;
        let (class, place) =
            (out.tokens(class.stream()), class.stream().into_iter().last()?.span());
        let place = crate::source::Span::Tokens { file: None, first: place, last: place };
        let names = commas(keywords.iter().map(|keyword| format!("\"{}\"", keyword.name)));
        let required = if is_dynamic {
            String::new()
        } else {
            out.at(place, &format!("let _: [(); __sod::require::<{class}>(&[{names}])];"))
        };
        if keywords.is_empty() {
            return Some((required, String::new()));
        }
        Some((
            format!("{required} let __table = __sod::init_table::<{class}>();"),
            list(out, &keywords),
        ))
    })
}

/// `[plumbing] receiver.message(arguments)`.
pub fn send(input: TokenStream, environment: &dyn Environment) -> Output {
    expand(input, environment, |out, trees, diagnostics| {
        let Call { receiver, qualifier, message, positional, keywords } =
            parse_send(trees.collect(), diagnostics)?;
        let (receiver, positional) =
            (out.code(&receiver), commas(positional.iter().map(|code| out.code(code))));
        // The receiver's copy in here never runs, and what it moves stays unmoved.
        let learn = |probe: &str| {
            format!(
                "let __witness = __sod::Witness::new(); if false {{ __witness.learn({probe}); loop {{}} }}"
            )
        };
        if keywords.is_empty() {
            let call = format!("{}({positional})", out.name(&message));
            let Some((object, nick)) = qualifier else {
                return Some((String::new(), format!("{receiver}.{call}")));
            };
            let object = out.code(&object);
            let finder = out.at(nick.span, "__sod_class_with_nicknames");
            let superclass =
                out.at(nick.span, &format!("__witness.superclass::<{}>()", name_key(&nick.text)));
            let setup = format!(
                "{} let __to = {superclass};",
                learn(&format!("{{ use __sod::Receiver as _; {object}.{finder}() }}"))
            );
            return Some((setup, format!("{object}.__sod[__to].{call}")));
        }
        let method = |prefix: &str| out.at(message.span, &format!("__sod_{prefix}_{message}"));
        let setup = learn(&format!("{receiver}.{}()", method("keywords")))
            + "let __table = __sod::table(&__witness);";
        let call = format!("{}({positional} {})", method("send"), list(out, &keywords));
        let Some((object, _)) = qualifier else {
            return Some((setup, format!("{receiver}.{call}")));
        };
        let object = out.code(&object);
        let arms = format!(
            "if __arms.field.is_some() {{ __sod::enter(__arms.field); {receiver}.{call} }}
            else if __arms.shared.is_some() {{ __sod::enter(__arms.shared); __witness.shared(&{object}).__sod[__witness.class()].{call} }}
            else {{ __sod::enter(__arms.exclusive); __witness.exclusive({{ use __sod::Lend as _; {object}.__sod_lend() }}).__sod[__witness.class()].{call} }}"
        );
        Some((setup + "let __arms = __witness.arms();", arms))
    })
}

type Trees = std::iter::Peekable<proc_macro2::token_stream::IntoIter>;

/// `parts` gives statements and a value, in which `__sod` is the plumbing.
fn expand(
    input: TokenStream,
    environment: &dyn Environment,
    parts: impl FnOnce(&Output, &mut Trees, &mut Diagnostics) -> Option<(String, String)>,
) -> Output {
    let (mut out, mut diagnostics, mut trees) =
        (Output::default(), Diagnostics::default(), input.into_iter().peekable());
    let plumbing = if let Some(TokenTree::Group(path)) = trees.next() {
        out.tokens(path.stream())
    } else {
        String::new()
    };
    let parts = parts(&out, &mut trees, &mut diagnostics).filter(|_| diagnostics.all.is_empty());
    match parts {
        Some((setup, value)) if setup.is_empty() => {
            out.text = if value.is_empty() { "{}".into() } else { value }
        }
        Some((setup, value)) => {
            out.text = format!("{{ use {plumbing} as __sod; {setup} {value} }}")
        }
        None => {
            let reporter = Reporter {
                environment,
                sources: &Sources::default(),
                fallback: proc_macro2::Span::call_site(),
            };
            out.text += "{";
            diagnostics.all.iter().for_each(|diagnostic| reporter.report(&mut out, diagnostic));
            out.text += "}";
        }
    }
    out
}

/// Nested pairs, evaluated in the order written. The user's expressions stay outside the unsafe blocks.
fn list(out: &Output, keywords: &[KeywordArgument]) -> String {
    keywords.iter().rev().fold("()".into(), |rest, KeywordArgument { name, value }| {
        let field = format!("&__table.{}", out.name(name));
        let binder = format!("match {field} {{ __field => unsafe {{ __sod::bind(__field, &raw mut (*__sod::carrier_of(__field)).0) }} }}");
        format!("({}, {rest})", out.at(name.span, &format!("({binder}).keyword({})", out.code(value))))
    })
}
