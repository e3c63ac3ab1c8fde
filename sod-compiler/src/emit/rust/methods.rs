//! A method's body, as a safe function of its class.

use super::Emitter;
use super::attributes::{CODEGEN, has};
use super::output::commas;
use super::signature::Spelled;
use crate::model::{ClassId, KeywordKind, KeywordRef, MethodRef, Param, Role};
use crate::source::Span;
use crate::syntax::Code;
use proc_macro2::{Ident, TokenTree};

impl Emitter<'_> {
    pub(super) fn methods(&mut self, class: ClassId) {
        let mut bodies = String::new();
        for method in self.model.methods(class) {
            let spelled = self.spell_method(method);
            match &self.model[method].body {
                Some(body) if !self.is_imported(class) => {
                    bodies += &self.method_body(method, body, &spelled)
                }
                _ => self.declare_c_method(method, &spelled),
            }
            self.method_step(method, &spelled);
        }
        if !bodies.is_empty() {
            put!(self, "impl {} {{ {bodies} }}", self.class_path(class));
        }
    }

    pub(super) fn spell_method(&self, reference: MethodRef) -> Spelled {
        let method = &self.model[reference];
        let message = &self.model[method.message];
        let declared = match method.role {
            Role::Primary => message.method_result(),
            Role::Around => &message.signature.result,
            Role::Before | Role::After => &method.signature.result,
        };
        self.spell(
            reference.class,
            method.message,
            &method.signature,
            (&method.signature.result, declared),
        )
    }

    pub(super) fn is_in_c(&self, method: MethodRef) -> bool {
        self.is_imported(method.class) || self.model[method].body.is_none()
    }

    /// It shows in backtraces.
    pub(super) fn body_name(&self, reference: MethodRef) -> String {
        let method = &self.model[reference];
        format!(
            "__sod_{}_{}_{}",
            method.role.name(),
            reference.index,
            self.model[method.message].name
        )
    }

    /// A before or after method need not be given a parameter that it declines by name.
    pub(super) fn is_passed(&self, reference: MethodRef, param: &Param) -> bool {
        let method = &self.model[reference];
        let declines = |body: &Code| {
            param.name.as_ref().is_some_and(|name| {
                name.text == "_"
                    || (name.text.starts_with('_') && body.binding_span(&name.text).is_none())
            })
        };
        self.is_in_c(reference)
            || !(method.role.is_daemon() && method.body.as_ref().is_some_and(declines))
    }

    pub(super) fn is_read(&self, keyword: KeywordRef) -> bool {
        self.model[keyword].kind == KeywordKind::OfMethod { read: true }
    }

    /// `fn(self, next, parameters, list or keywords)`, and the function behind `call_next_method!`.
    fn method_body(&self, reference: MethodRef, body: &Code, spelled: &Spelled) -> String {
        let (model, class) = (self.model, reference.class);
        let method = &model[reference];
        let is_unsafe = model[method.message].is_unsafe;
        // The next method of an unsafe message trusts its arguments, so it matters whether they can change.
        let is_mutable = |param: &Param| {
            param.mutable
                && (!is_unsafe
                    || method.signature.receiver.is_some()
                    || param.name.as_ref().is_some_and(|name| seems_assigned(body, &name.text)))
        };
        let named = |(index, param): (usize, &Param)| {
            param
                .name
                .as_ref()
                .filter(|name| name.text != "_")
                .map_or(format!("__{index}"), |name| self.out.name(name))
        };
        let names: Vec<String> = method.signature.params.iter().enumerate().map(named).collect();
        let mutability = |mutable: bool| if mutable { "#[allow(unused_mut)] mut" } else { "" };
        let mut params = String::new();
        for ((param, name), ty) in method
            .signature
            .params
            .iter()
            .zip(&names)
            .zip(&spelled.params)
            .filter(|((param, _), _)| self.is_passed(reference, param))
        {
            params += &format!("{} {name}: {},", mutability(is_mutable(param)), ty.rust);
        }
        if let Some(list) = &method.va_list {
            params += &format!("{}: __sod::VaList,", named((names.len(), list)));
        }
        let keywords = method.signature.keywords();
        for keyword in keywords
            .iter()
            .filter(|&&keyword| self.is_read(keyword))
            .map(|&keyword| &model[keyword])
        {
            params += &format!(
                "#[allow(unused_variables)] {} {}: {},",
                mutability(keyword.mutable),
                self.out.name(&keyword.name),
                self.ty(class, &keyword.ty)
            );
        }
        if !keywords.is_empty() {
            params += &format!("__supplied: [__sod::bool; {}],", keywords.len());
        }

        let (receiver, object, mut preamble) = match (
            &method.signature.receiver,
            body.text.contains("me").then(|| body.binding_span("me")).flatten(),
        ) {
            (Some(receiver), _) => {
                let span = if let Span::Tokens { first, .. } = receiver.span {
                    first
                } else {
                    proc_macro2::Span::call_site()
                };
                let own = self.out.tokens(TokenTree::from(Ident::new("self", span)));
                (own.clone(), own, String::new())
            }
            (None, Some(span)) => {
                let me = self.out.ident_at("me", span);
                ("self".into(), me.clone(), format!("#[allow(unused_variables)] let {me} = self;"))
            }
            (None, None) => ("self".into(), "self".into(), String::new()),
        };
        let flags: Vec<_> = keywords
            .iter()
            .enumerate()
            .map(|(index, &keyword)| (&*model[keyword].name.text, format!("__supplied[{index}]")))
            .collect();
        preamble += &self.bind_suppliedp(body, &flags);
        let mut next = String::new();
        if method.may_call_next {
            let call = format!("{object}.__sod_next_{}(__next,", reference.index);
            let unchanged = format!("{call} {})", commas(names.iter().cloned()));
            let is_trusted = is_unsafe && !method.signature.params.iter().any(is_mutable);
            preamble += &format!(
                "#[allow(unused_macros)] macro_rules! call_next_method {{ () => {{ {} {{ {unchanged} }} }}; ($($argument:tt)+) => {{ {call} $($argument)+) }}; }}
                #[allow(unused_macros)] macro_rules! has_next_method {{ () => {{ __next.exists() }}; }}",
                if is_trusted { "unsafe" } else { "" }
            );
            next = self.next_method(reference, spelled);
        } else if body.text.contains("_next_method") {
            preamble += &self.no_next_method(reference);
        }
        let inline = if has(&method.attributes, "inline") || has(&method.attributes, "cold") {
            self.attributes(&method.attributes, CODEGEN)
        } else {
            "#[inline]".into()
        };
        let code = self.user_code(class, body);
        let code = if preamble.is_empty() { code } else { format!("{{ {preamble} {code} }}") };
        let quiet = if model[class].incomplete { "unused_variables," } else { "" };
        format!(
            "{inline} #[allow({quiet} unused_braces)] {} fn {}<{}>({} {receiver}, __next: __sod::Next<{}>, {params}) -> {} {code} {next}",
            self.lints(class, &method.attributes),
            self.body_name(reference),
            spelled.lifetimes,
            spelled.borrow,
            self.message_carrier(method.message),
            self.out.at(method.signature.result.span, &spelled.result.rust)
        )
    }

    /// A method, so that `call_next_method!(self.k.x)` borrows as any other call does.
    fn next_method(&self, reference: MethodRef, spelled: &Spelled) -> String {
        let (model, method) = (self.model, &self.model[reference]);
        let description = format!(
            "the method of `{}` on `{}`",
            model[reference.class].name,
            model.message_name(method.message)
        );
        let args = method.signature.params.iter().zip(&spelled.params).enumerate();
        let args = commas(args.map(|(index, (param, ty))| {
            self.out.at(param.ty.span, &ty.to_abi(&format!("__{index}")))
        }));
        let call = format!(
            "__next.get(\"{description}\").0(unsafe {{ __sod::{}_me(self) }}, {} {args})",
            spelled.access,
            spelled.hidden_arg("__next.1")
        );
        format!(
            "#[inline(always)] #[track_caller] #[allow(dead_code)] {} fn __sod_next_{}<{}>({} self, __next: __sod::Next<{}>, {}) -> {} {{ {} }}",
            if model[method.message].is_unsafe { "unsafe" } else { "" },
            reference.index,
            spelled.lifetimes,
            spelled.borrow,
            self.message_carrier(method.message),
            spelled.rust_params(),
            spelled.result.rust,
            self.out.at(method.span, &spelled.result.to_rust(&call))
        )
    }

    fn no_next_method(&self, reference: MethodRef) -> String {
        let reason = match self.model[reference].role {
            Role::Primary => "the combination calls every primary method in turn: remove this",
            _ => "before and after methods have none: remove this, or use `[role = around]`",
        };
        let refusal = format!(
            "{{ ($($argument:tt)*) => {{ ::core::compile_error!({}) }}; }}",
            self.out.string(&format!("there is no next method here, as {reason}"))
        );
        format!(
            "#[allow(unused_macros)] macro_rules! call_next_method {refusal} #[allow(unused_macros)] macro_rules! has_next_method {refusal}"
        )
    }
}

/// If this misses an assignment, the parameter is not `mut`, and rustc says so.
fn seems_assigned(body: &Code, name: &str) -> bool {
    body.text.match_indices(name).any(|(at, _)| {
        let (before, after) = (&body.text[..at], body.text[at + name.len()..].trim_start());
        let operator = after.trim_start_matches(['+', '-', '*', '/', '%', '&', '|', '^']);
        let assigns = (operator.starts_with('=')
            && !operator.starts_with("==")
            && !operator.starts_with("=>"))
            || after.starts_with("<<=")
            || after.starts_with(">>=");
        let is_whole =
            !before.ends_with(|c: char| c.is_alphanumeric() || matches!(c, '_' | '.' | '*'));
        is_whole && (assigns || before.trim_end().ends_with("&mut"))
    })
}
