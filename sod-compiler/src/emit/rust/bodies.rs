//! A method's body, as a safe function of its class that has the signature which the user wrote.

use super::Emitter;
use super::attributes::{self, Site};
use super::bindings::{Bindings, uncaptured};
use super::signature::{Spelled, hides_argument};
use super::tokens::{ident, number, numbered, written};
use crate::model::{KeywordKind, KeywordRef, Method, MethodRef, Model, Param, Role, SOD_OBJECT};
use crate::syntax::ast::Attribute;
use crate::syntax::{Code, Name, NextCalls};
use proc_macro2::{Ident, TokenStream};

/// Whether the body is given a `Next`. Those of unsafe messages and of `init` and `teardown` need one, so
/// that only a send can call them.
pub(super) fn takes_next(model: &Model, method: MethodRef) -> bool {
    let message = model[method].message;
    model[method].may_call_next() || model[message].is_unsafe || message.class == SOD_OBJECT
}

/// A before or after method need not be given a parameter that it has no use for.
pub(super) fn is_declined(method: &Method, param: &Param) -> bool {
    let is_unused = |name: &Name| name.text.starts_with('_') && !method.usage.mentions(&name.text);
    method.role.is_daemon()
        && method.body.is_some()
        && param.pattern.is_none()
        && param.name.as_ref().is_some_and(is_unused)
}

pub(super) fn is_read(model: &Model, keyword: KeywordRef) -> bool {
    model[keyword].kind == KeywordKind::OfMethod { read: true }
}

/// Whether the body is given a flag for each keyword.
pub(super) fn takes_flags(method: &Method) -> bool {
    !method.signature.keywords().is_empty() && method.usage.mentions("suppliedp")
}

/// The variable for a parameter, as the user's code sees it.
pub(super) fn binding(index: usize, param: &Param) -> Ident {
    let name = param.name.as_ref().filter(|name| name.text != "_");
    name.map_or_else(|| numbered("", index), written)
}

impl Emitter<'_> {
    /// For the class's `impl`.
    pub(super) fn bodies(&self) -> TokenStream {
        let model = self.model;
        let methods = model.methods(self.id).filter(|_| !self.is_imported(self.id));
        let bodies = methods.filter_map(|each| Some(self.body(each, model[each].body.as_ref()?)));
        bodies
            .chain(model.messages(self.id).filter_map(|each| self.custom_combination(each)))
            .collect()
    }

    /// It shows in backtraces. No message has `__` in its name.
    pub(super) fn body_name(&self, method: MethodRef) -> Ident {
        let (message, role) = (self.model[method].message, self.model[method].role.name());
        ident(&format!("{}__{}__{role}", self.model[message.class].nick, self.model[message].name))
    }

    /// A body or an expression of the class. If that has lost a superclass to an error, rustc would only add noise.
    pub(super) fn unless_incomplete(&self, code: TokenStream) -> TokenStream {
        if self.class.incomplete { quote!({ loop {} }) } else { code }
    }

    /// `fn(self, next, parameters, list or keywords, flags)`.
    fn body(&self, reference: MethodRef, code: &Code) -> TokenStream {
        let (method, spelled) = (&self.model[reference], self.spell_method(reference));
        let mut bindings = Bindings::new([&method.usage]);
        let receiver = method.signature.receiver.as_ref().and_then(|own| own.span.token());
        let receiver = Ident::new("self", receiver.unwrap_or_else(proc_macro2::Span::mixed_site));
        let me = method.signature.receiver.is_none().then(|| bindings.bind("me", quote!(self)));
        let macros = self.next_method_macros(reference, &spelled, me.flatten().as_ref(), &receiver);
        bindings.preamble.extend(macros);
        let params = self.body_parameters(reference, &spelled, &mut bindings);
        let is_async = self.model[method.message].is_async;
        // Attribute macros take no interest in a parameter whose pattern is in parentheses.
        let next = takes_next(self.model, reference).then(|| {
            match hides_argument(self.model, method.message) {
                _ if is_async => quote!((__next): __sod::AsyncNext,),
                true => quote!((__next): __sod::Next<'_>,),
                false => quote!((__next): __sod::Next<'static>,),
            }
        });
        let mut codegen = attributes::named(&method.attributes, &Attribute::CODEGEN);
        if codegen.is_empty() {
            codegen = quote!(#[inline]);
        }
        let (macros, mut lints) = (
            attributes::macros(&method.attributes),
            attributes::lints(&method.attributes, Site::Code),
        );
        lints.extend(self.class.incomplete.then(|| quote!(#[allow(unused_variables)])));
        // The user's `fn` and braces make the function theirs, for lints and for debuggers.
        let keyword =
            Ident::new("fn", method.span.token().unwrap_or_else(proc_macro2::Span::mixed_site));
        let asynchrony = is_async.then(|| Ident::new("async", keyword.span()));
        let (name, lifetimes, borrow) =
            (self.body_name(reference), &spelled.lifetimes, spelled.borrow());
        let result = spelled.shown_result(&method.signature.result);
        let body = self.unless_incomplete(bindings.block(code));
        quote! {
            #macros #lints #codegen
            #asynchrony #keyword #name<#lifetimes>(#borrow #receiver, #next #(#params,)*) #result #body
        }
    }

    fn body_parameters(
        &self,
        reference: MethodRef,
        spelled: &Spelled,
        bindings: &mut Bindings<'_>,
    ) -> Vec<TokenStream> {
        let (model, method) = (self.model, &self.model[reference]);
        let declare = |attributes, name: Ident, is_mutable: bool, ty: &TokenStream| {
            let lints = attributes::lints(attributes, Site::Code);
            // In Sod's spelling every parameter may be assigned to.
            let quiet = method.signature.receiver.is_none().then(|| quote!(#[allow(unused_mut)]));
            let mutable = is_mutable.then(|| Ident::new("mut", name.span()));
            quote!(#lints #quiet #mutable #name: #ty)
        };
        let mut params = Vec::new();
        for (index, (param, ty)) in method.signature.params.iter().zip(spelled.types()).enumerate()
        {
            let (name, lints) =
                (binding(index, param), attributes::lints(&param.attributes, Site::Code));
            let is_whole = param.name.as_ref().is_some_and(|name| name.text != "_");
            params.push(match param.pattern.as_ref().map(|pattern| &pattern.tokens) {
                _ if is_declined(method, param) => quote!(_: __sod::PhantomData<#ty>),
                // `call_next_method!()` passes the whole value on.
                Some(pattern) if method.may_call_next() && !is_whole => {
                    bindings.preamble.extend(quote!(#lints let #pattern = #name;));
                    quote!(#name: #ty)
                }
                Some(pattern) => quote!(#lints #pattern: #ty),
                None => declare(&param.attributes, name, param.mutable, ty),
            });
        }
        let list = method.va_list.as_ref().map(|list| binding(params.len(), list));
        params.extend(list.map(|list| quote!(#list: __sod::VaList)));
        let keywords = method.signature.keywords();
        for keyword in
            keywords.iter().filter(|&&each| is_read(model, each)).map(|&each| &model[each])
        {
            let (name, ty) = (written(&keyword.name), self.ty(&keyword.ty));
            let declaration = declare(&keyword.attributes, name, keyword.mutable, &ty);
            params.push(quote!(#[allow(unused_variables)] #declaration));
        }
        if takes_flags(method) {
            let flags = keywords.iter().enumerate().map(|(index, &keyword)| {
                let index = number(index);
                (&*model[keyword].name.text, quote!(__supplied[#index]))
            });
            bindings.bind_suppliedp(self.plumbing, flags.collect());
            let count = number(keywords.len());
            params.push(quote!((__supplied): [__sod::bool; #count]));
        }
        params
    }

    /// `me` is the receiver's name in Sod's spelling, if the body uses it.
    fn next_method_macros(
        &self,
        reference: MethodRef,
        spelled: &Spelled,
        me: Option<&Ident>,
        receiver: &Ident,
    ) -> TokenStream {
        let (model, method, plumbing) = (self.model, &self.model[reference], self.plumbing);
        if !method.may_call_next() {
            let is_named = method.usage.tests_next
                || !matches!(method.usage.next_calls, NextCalls::Never | NextCalls::Unseen);
            return if is_named {
                no_next_method(plumbing, method.role)
            } else {
                TokenStream::new()
            };
        }
        let caller = format!(
            "the method of `{}` on `{}`",
            self.class.name,
            model.message_name(method.message)
        );
        // The next step is for this instance's layout, and must be given no other.
        let caller = match me.map(|me| uncaptured(std::slice::from_ref(me))) {
            Some(guard) => quote!({ #guard #caller }),
            None => quote!(#caller),
        };
        // An item in the body could take the name of a class, but not `Self`.
        let (key, index) =
            (self.round.nick_key(method.message.class), number(method.message.index));
        let signature = quote!(#plumbing::signatures::<#plumbing::Superclass<Self, #key>>().#index);
        let next = match model[method.message].is_async {
            true => quote!(#plumbing::AsyncNext::get(__next)),
            false => quote!(__next),
        };
        let function = quote!(#plumbing::Next::method(#next, #signature, #caller));
        let hidden = hides_argument(model, method.message).then(|| quote!(__next.1,));
        let (access, receiver) = (spelled.access(""), me.unwrap_or(receiver));
        let last = quote!(#hidden #plumbing::Next::#access(#next, #receiver));
        let params =
            method.signature.params.iter().enumerate().map(|(at, param)| binding(at, param));
        // Even a macro with a known name may be the program's own, and use the other forms.
        let is_bare = method.next_calls == NextCalls::AtMostOnce && !method.usage.has_other_macros;
        let tests = (!is_bare).then(|| {
            quote! {
                #[allow(unused_macros)]
                macro_rules! has_next_method { () => { #plumbing::Next::exists(#next) }; }
            }
        });
        let with_arguments = (!is_bare)
            .then(|| quote!(($($argument:tt)+) => { #plumbing::call!(#function, [$($argument)+], #last) };));
        quote! {
            #[allow(unused_macros)]
            #[collapse_debuginfo(yes)]
            macro_rules! call_next_method {
                () => { #function(#(#params,)* #last) };
                #with_arguments
            }
            #tests
        }
    }
}

fn no_next_method(plumbing: &TokenStream, role: Role) -> TokenStream {
    let reason = match role {
        Role::Primary => "the combination calls every primary method in turn: remove this",
        _ => "before and after methods have none: remove this, or use `[role = around]`",
    };
    let message = format!("there is no next method here, as {reason}");
    let rule = quote!(($($argument:tt)*) => { #plumbing::compile_error!(#message) };);
    quote! {
        #[allow(unused_macros)] macro_rules! call_next_method { #rule }
        #[allow(unused_macros)] macro_rules! has_next_method { #rule }
    }
}
