//! `make!` and its kin, and `send!`. They know nothing of classes: rustc checks keywords as fields.
//!
//! The user's expressions stay out of any block, so that their temporaries last as in a plain call.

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
    expand(input, environment, |out, plumbing, trees, diagnostics| {
        let Some(TokenTree::Group(class)) = trees.next() else { return None };
        let is_dynamic = trees
            .next_if(|tree| matches!(tree, TokenTree::Punct(mark) if mark.as_char() == '?'))
            .is_some();
        let keywords = parse_keyword_arguments(trees.collect(), diagnostics)?;
        let (class, place) =
            (out.tokens(class.stream()), class.stream().into_iter().last()?.span());
        let names = commas(keywords.iter().map(|keyword| format!("\"{}\"", keyword.name)));
        let required = format!("let _: [(); __sod::require::<{class}>(&[{names}])];");
        let end = match is_dynamic {
            true => "{}".into(),
            false => format!("{{ {plumbing} {} }}", out.at(place.into(), &required)),
        };
        Some(list(
            out,
            &keywords,
            &format!("{plumbing} let __table = __sod::init_table::<{class}>();"),
            end,
        ))
    })
}

/// `[plumbing] receiver.message(arguments)`.
pub fn send(input: TokenStream, environment: &dyn Environment) -> Output {
    expand(input, environment, |out, plumbing, trees, diagnostics| {
        let Call { receiver, qualifier, message, positional, keywords } =
            parse_send(trees.collect(), diagnostics)?;
        let (receiver, positional) =
            (out.code(&receiver), commas(positional.iter().map(|code| out.code(code))));
        // The receiver's copy in here is type-checked, but is neither run nor borrow-checked.
        let learn = |probe: &str| {
            format!(
                "{plumbing} let __witness = __sod::Witness::new(); #[allow(unreachable_code)] let () = if false {{ __sod::never_sent(); __witness.learn({probe}) }};"
            )
        };
        if keywords.is_empty() {
            let call = format!("{}({positional})", out.name(&message));
            let Some((object, nick)) = qualifier else { return Some(format!("{receiver}.{call}")) };
            let object = out.code(&object);
            let setup =
                learn(&format!("{object}.{}()", out.at(nick.span, "__sod_class_with_nicknames")));
            let superclass =
                out.at(nick.span, &format!("__witness.superclass::<{}>()", name_key(&nick.text)));
            return Some(format!(
                "{object}.__sod[{{ use __sod::Receiver as _; {setup} {superclass} }}].{call}"
            ));
        }
        let method = |prefix: &str| out.at(message.span, &format!("__sod_{prefix}_{message}"));
        let setup = learn(&format!("{receiver}.{}()", method("keywords")));
        let call = |setup: &str| {
            let list = list(
                out,
                &keywords,
                &format!("{setup} let __table = __sod::table(&__witness);"),
                "()".into(),
            );
            format!("{}({positional} {list})", method("send"))
        };
        let Some((object, _)) = qualifier else {
            return Some(format!("{receiver}.{}", call(&setup)));
        };
        let (object, call) = (out.code(&object), call(""));
        Some(format!(
            "{{ {setup} let __arms = __witness.arms(); #[allow(unreachable_code)] let __result =
                if __arms.field.is_some() {{ __sod::enter(__arms.field); {receiver}.{call} }}
                else if __arms.shared.is_some() {{ __sod::enter(__arms.shared); __witness.shared(&{object}).__sod[__witness.class()].{call} }}
                else {{ __sod::enter(__arms.exclusive); __witness.exclusive({{ use __sod::Lend as _; {object}.__sod_lend() }}).__sod[__witness.class()].{call} }};
            __result }}"
        ))
    })
}

type Trees = std::iter::Peekable<proc_macro2::token_stream::IntoIter>;

/// `expression` is given a `use` that makes `__sod` the plumbing.
fn expand(
    input: TokenStream,
    environment: &dyn Environment,
    expression: impl FnOnce(&Output, &str, &mut Trees, &mut Diagnostics) -> Option<String>,
) -> Output {
    let (mut out, mut diagnostics, mut trees) =
        (Output::default(), Diagnostics::default(), input.into_iter().peekable());
    let path = if let Some(TokenTree::Group(path)) = trees.next() {
        path.stream()
    } else {
        TokenStream::new()
    };
    let plumbing = format!("use {} as __sod;", out.tokens(path));
    match expression(&out, &plumbing, &mut trees, &mut diagnostics)
        .filter(|_| diagnostics.all.is_empty())
    {
        Some(text) => out.text = text,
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

/// Nested pairs, evaluated in the order written. `setup` defines `__sod` and `__table`.
fn list(out: &Output, keywords: &[KeywordArgument], setup: &str, end: String) -> String {
    keywords.iter().rev().fold(end, |rest, KeywordArgument { name, value }| {
        let bind = "unsafe { __sod::bind(__field, &raw mut (*__sod::carrier_of(__field)).0) }";
        let binder = format!("({{ {setup} let __field = &__table.{}; {bind} }})", out.name(name));
        format!(
            "({binder}.{}, {rest})",
            out.at(name.span, &format!("keyword({})", out.code(value)))
        )
    })
}
