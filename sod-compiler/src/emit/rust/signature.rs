//! A message's signature, as the message or one of its methods spells it, in the forms that Rust needs.

use super::Emitter;
use super::output::commas;
use super::types::may_elide;
use crate::model::{ClassId, MessageRef, Signature, Tail, Type};

/// Positional parameters are called `__0`, `__1` and so on. Each list has a comma after every element.
pub(super) struct Spelled {
    /// The user's lifetime parameters, with a comma.
    pub lifetimes: String,
    /// The same for a function that has `__me` in place of `self`.
    pub free_lifetimes: String,
    /// `&'a mut`, to go before `self`.
    pub borrow: String,
    /// The type of `__me`.
    pub me: String,
    /// `shared` or `exclusive`, as the runtime's functions are named.
    pub access: &'static str,
    pub params: Vec<SpelledType>,
    /// `__hidden: Hidden,` for a keyword or varargs message.
    pub hidden: &'static str,
    pub result: SpelledType,
}

pub(super) struct SpelledType {
    /// As the user sees it.
    pub rust: String,
    /// As an entry passes it, in a function that has no `self`.
    pub abi: String,
    thin: bool,
}

impl SpelledType {
    pub fn to_abi(&self, value: &str) -> String {
        if self.thin { format!("__sod::Thin::new({value})") } else { value.into() }
    }

    pub fn to_rust(&self, value: &str) -> String {
        if self.thin { format!("__sod::Thin::get({value})") } else { value.into() }
    }
}

impl Spelled {
    fn each(&self, print: impl Fn(&str, &SpelledType) -> String) -> String {
        commas(
            self.params
                .iter()
                .enumerate()
                .map(|(index, param)| print(&format!("__{index}"), param)),
        )
    }

    pub fn rust_params(&self) -> String {
        self.each(|name, param| format!("{name}: {}", param.rust))
    }

    pub fn abi_params(&self) -> String {
        self.each(|name, param| format!("{name}: {}", param.abi))
    }

    pub fn abi_types(&self) -> String {
        self.each(|_, param| param.abi.clone())
    }

    pub fn args(&self) -> String {
        self.each(|name, _| name.into())
    }

    pub fn args_to_rust(&self) -> String {
        self.each(|name, param| param.to_rust(name))
    }

    /// `value,` if there is a hidden argument.
    pub fn hidden_arg(&self, value: &str) -> String {
        if self.hidden.is_empty() { String::new() } else { format!("{value},") }
    }

    /// The hidden argument inside a step.
    pub fn hidden_or_none(&self) -> &'static str {
        if self.hidden.is_empty() { "__sod::Hidden::NONE" } else { "__hidden" }
    }

    /// A step's function, up to its result type. `generics` may be empty.
    pub fn step_head(&self, name: &str, generics: &str) -> String {
        format!(
            "#[inline] extern \"C-unwind\" fn {name}<{} {generics}>(__me: {}, {} {})",
            self.free_lifetimes,
            self.me,
            self.hidden,
            self.abi_params()
        )
    }

    /// The type of a pointer to a step.
    pub fn pointer_type(&self) -> String {
        let hidden = self.hidden_arg("__sod::Hidden");
        format!(
            "for<{}> extern \"C-unwind\" fn({}, {hidden} {}) -> {}",
            self.free_lifetimes,
            self.me,
            self.abi_types(),
            self.result.abi
        )
    }
}

impl Emitter<'_> {
    /// `signature` is written in `class`, with the result `result`, which in the message is `declared`.
    pub(super) fn spell(
        &self,
        class: ClassId,
        message: MessageRef,
        signature: &Signature,
        (result, declared): (&Type, &Type),
    ) -> Spelled {
        let message = &self.model[message];
        let lifetimes = signature.lifetimes.as_ref().map_or(String::new(), |code| {
            format!(
                "{}{}",
                self.out.code(code),
                if code.text.trim_end().ends_with(',') { "" } else { "," }
            )
        });
        let named = signature.receiver.as_ref().and_then(|receiver| receiver.lifetime.as_deref());
        let invented = (named.is_none() && may_elide(&result.text)).then_some("'__me");
        let (mutable, access) =
            if message.readonly { ("", "shared") } else { ("mut", "exclusive") };
        let spelled = |rust: String, free: String, thin| SpelledType {
            rust,
            abi: if thin { format!("__sod::Thin<{free}>") } else { free },
            thin,
        };
        let params =
            signature.params.iter().zip(&message.signature.params).map(|(param, declared)| {
                let ty = self.parameter_type(class, &param.ty);
                spelled(ty.clone(), ty, declared.ty.thin)
            });
        let rust_result = self.ty(class, result);
        let free_result = match named.or(invented) {
            Some(lifetime) => self.ty_with_lifetime(class, result, Some(&lifetime[1..])),
            None => rust_result.clone(),
        };
        Spelled {
            free_lifetimes: format!(
                "{}{lifetimes}",
                if invented.is_some() { "'__me," } else { "" }
            ),
            lifetimes,
            borrow: format!("&{} {mutable}", named.unwrap_or_default()),
            me: format!("&{} {mutable} __sod::Instance", named.or(invented).unwrap_or_default()),
            access,
            params: params.collect(),
            hidden: if message.signature.tail == Tail::Fixed {
                ""
            } else {
                "__hidden: __sod::Hidden,"
            },
            result: spelled(rust_result, free_result, declared.thin),
        }
    }

    pub(super) fn spell_message(&self, message: MessageRef) -> Spelled {
        let signature = &self.model[message].signature;
        self.spell(message.class, message, signature, (&signature.result, &signature.result))
    }

    /// With the result of its primary methods.
    pub(super) fn spell_primary(&self, message: MessageRef) -> Spelled {
        let result = self.model[message].method_result();
        self.spell(message.class, message, &self.model[message].signature, (result, result))
    }

    /// Whether the message's carrier has a second field, for checking before and after methods, which
    /// cannot be checked against the first because they do not spell its result.
    pub(super) fn has_parameter_check(&self, message: MessageRef) -> bool {
        let signature = &self.model[message].signature;
        !signature.params.is_empty() && !signature.result.is_void()
    }

    /// The word for one of a message's own steps.
    pub(super) fn message_word(&self, message: MessageRef, function: &str) -> String {
        checked_word(
            &self.message_carrier(message),
            self.has_parameter_check(message),
            &format!("{function}::<__A, __N>"),
        )
    }

    /// `generics` declares `__A` and `__N`.
    pub(super) fn register_step(&mut self, step: super::naming::Step, generics: &str, word: &str) {
        let (class, number) = step.owner_and_number();
        put!(
            self,
            "unsafe impl<{generics}> __sod::Entry for __Step{}<{number}, __A, __N> {{ const WORD: __sod::Word = {word}; }}",
            class.0
        );
    }
}

/// The generic parameters of most steps.
pub(super) const HOP_AND_NEXT: &str = "__A: __sod::Hop, __N: __sod::Entry";

/// The word for a step, which rustc checks against the carrier's signature.
pub(super) fn checked_word(carrier: &str, has_second_field: bool, function: &str) -> String {
    let second = if has_second_field { "1: __sod::PhantomData" } else { "" };
    format!("unsafe {{ __sod::transmute({carrier} {{ 0: {function}, {second} }}) }}")
}

/// The word for a step that is known to have the right signature.
pub(super) fn unchecked_word(function: &str) -> String {
    format!("__sod::Word::code({function}::<__A, __N> as *const ())")
}
