//! A method's body, as a safe function of its class.

use super::Emitter;
use super::attributes::{CODEGEN, has};
use super::output::commas;
use super::signature::Spelled;
use crate::model::{ClassId, KeywordKind, KeywordRef, MethodRef, Param, Role, SOD_OBJECT};
use crate::syntax::Code;
use proc_macro2::{Ident, TokenTree};

impl Emitter<'_> {
    pub(super) fn methods(&mut self, class: ClassId) {
        let mut bodies = String::new();
        for method in self.model.methods(class) {
            if self.is_imported(class) {
                self.imported_method(method);
                continue;
            }
            let spelled = self.spell_method(method);
            match &self.model[method].body {
                Some(body) => bodies += &self.method_body(method, body, &spelled),
                None => self.declare_c_method(method, &spelled),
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

    /// Whether the body is given a `Next`. Those of unsafe messages and of `init` and `teardown` need one, so
    /// that only a send can call them.
    pub(super) fn takes_next(&self, method: MethodRef) -> bool {
        let message = self.model[method].message;
        self.is_in_c(method)
            || self.model[method].may_call_next
            || self.model[message].is_unsafe
            || message.class == SOD_OBJECT
    }

    pub(super) fn is_read(&self, keyword: KeywordRef) -> bool {
        self.model[keyword].kind == KeywordKind::OfMethod { read: true }
    }

    /// `fn(self, next, parameters, list or keywords)`, and the function behind `call_next_method!`.
    fn method_body(&self, reference: MethodRef, body: &Code, spelled: &Spelled) -> String {
        let (class, method) = (reference.class, &self.model[reference]);
        let params = &method.signature.params;
        let names: Vec<String> =
            params.iter().enumerate().map(|(index, param)| self.binding(index, param)).collect();
        let mut declared = String::new();
        for (index, param) in
            params.iter().enumerate().filter(|(_, param)| self.is_passed(reference, param))
        {
            declared += &format!(
                "{} {}: {},",
                mutability(param.mutable),
                names[index],
                spelled.params[index].rust
            );
        }
        if let Some(list) = &method.va_list {
            declared += &format!("{}: __sod::VaList,", self.binding(names.len(), list));
        }
        let (keyword_params, mut preamble) = self.keyword_bindings(reference, body);

        let (mut receiver, mut object) = ("self".to_owned(), "self".to_owned());
        if let Some(first) = method.signature.receiver.as_ref().and_then(|own| own.span.token()) {
            receiver = self.out.tokens(TokenTree::from(Ident::new("self", first)));
            object.clone_from(&receiver);
        } else if let Some(span) =
            body.text.contains("me").then(|| body.binding_span("me")).flatten()
        {
            object = self.out.ident_at("me", span);
            preamble += &format!("#[allow(unused_variables)] let {object} = self;");
        }
        let mut next = String::new();
        if method.may_call_next {
            let call = format!("{object}.__sod_next_{}(__next,", reference.index);
            preamble += &format!(
                "#[allow(unused_macros)] macro_rules! call_next_method {{ () => {{ {call} {}) }}; ($($argument:tt)+) => {{ {call} $($argument)+) }}; }}",
                commas(names)
            );
            preamble += "#[allow(unused_macros)] macro_rules! has_next_method { () => { __next.exists() }; }";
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
        let quiet = if self.model[class].incomplete { "unused_variables," } else { "" };
        format!(
            "{inline} #[allow({quiet} unused_braces)] {} fn {}<{}>({} {receiver}, {} {declared} {keyword_params}) -> {} {code} {next}",
            self.lints(class, &method.attributes),
            self.body_name(reference),
            spelled.lifetimes,
            spelled.borrow,
            if self.takes_next(reference) {
                format!("__next: {},", self.next_type(reference, spelled))
            } else {
                String::new()
            },
            self.out.at(method.signature.result.span, &spelled.result.rust)
        )
    }

    /// The variable for a parameter, as the user's code sees it.
    pub(super) fn binding(&self, index: usize, param: &Param) -> String {
        let name = param.name.as_ref().filter(|name| name.text != "_");
        name.map_or(format!("__{index}"), |name| self.out.name(name))
    }

    /// Parameters, and statements that name them. The values come in their carriers, so that nothing the
    /// user writes can give them a lifetime that outlasts the sender's frame.
    fn keyword_bindings(&self, method: MethodRef, body: &Code) -> (String, String) {
        let keywords = self.model[method].signature.keywords();
        let (mut params, mut bindings, mut flags) = (String::new(), String::new(), Vec::new());
        for (index, &reference) in keywords.iter().enumerate() {
            let keyword = &self.model[reference];
            flags.push((&*keyword.name.text, format!("__supplied[{index}]")));
            if self.is_read(reference) {
                params += &format!("__keyword{index}: {},", self.keyword_carrier(reference, "'_"));
                let (mutable, name) =
                    (if keyword.mutable { "mut" } else { "" }, self.out.name(&keyword.name));
                bindings += &format!(
                    "#[allow(unused_variables, unused_mut)] let {mutable} {name} = __keyword{index}.0;"
                );
            }
        }
        if !keywords.is_empty() {
            params += &format!("__supplied: [__sod::bool; {}],", keywords.len());
        }
        (params, bindings + &self.bind_suppliedp(body, &flags))
    }

    /// One that holds the sender's keywords or list must not outlive the call.
    fn next_type(&self, method: MethodRef, spelled: &Spelled) -> String {
        let lifetime = if spelled.hidden.is_empty() { "'static" } else { "'_" };
        format!("__sod::Next<{lifetime}, {}>", self.message_carrier(self.model[method].message))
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
            "#[inline(always)] #[track_caller] #[allow(dead_code)] {} fn __sod_next_{}<{}>({} self, __next: {}, {}) -> {} {{ {} }}",
            if model[method.message].is_unsafe { "unsafe" } else { "" },
            reference.index,
            spelled.lifetimes,
            spelled.borrow,
            self.next_type(reference, spelled),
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

fn mutability(mutable: bool) -> &'static str {
    if mutable { "#[allow(unused_mut)] mut" } else { "" }
}
