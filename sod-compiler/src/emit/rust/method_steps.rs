//! The step that runs a method as part of an effective method.

use super::Emitter;
use super::naming::{Part, Step};
use super::output::commas;
use super::signature::{HOP_AND_NEXT, Spelled, SpelledType, checked_word, unchecked_word};
use super::types::duplicate;
use crate::layout::name_key;
use crate::model::{MethodRef, Role};
use crate::syntax::ast::Form;

impl Emitter<'_> {
    pub(super) fn method_step(&mut self, reference: MethodRef, spelled: &Spelled) {
        let (model, number, index) = (self.model, reference.class.0, reference.index);
        let method = &model[reference];
        let (name, carrier) =
            (format!("__method{number}_{index}"), self.message_carrier(method.message));
        let next = format!(
            "let __next = __sod::Next::<{carrier}>::new(__N::WORD, {});",
            spelled.hidden_or_none()
        );
        let head = spelled.step_head(&name, HOP_AND_NEXT);
        let lints = self.lints(reference.class, &method.attributes);
        let is_void = model[method.message].signature.result.is_void();
        if !method.role.is_daemon() {
            let call = self.method_call(reference, spelled, "__A", &|index, ty| {
                if self.is_in_c(reference) {
                    format!("__{index}")
                } else {
                    ty.to_rust(&format!("__{index}"))
                }
            });
            let call = if self.is_in_c(reference) {
                call
            } else {
                spelled.result.to_abi(&format!("{{ {call} }}"))
            };
            let next = if self.takes_next(reference) { &next } else { "" };
            put!(self, "{lints} {head} -> {} {{ unsafe {{ {next} {call} }} }}", spelled.result.abi);
        } else {
            let check = format!("__parameters{number}_{index}");
            let mut checked = String::new();
            if self.has_parameter_check(method.message) {
                put!(
                    self,
                    "{lints} fn {check}<{}>(_: {}, {}) {{}}",
                    spelled.free_lifetimes,
                    spelled.me,
                    spelled.abi_params()
                );
                checked = self.out.at(method.span, &format!("__sod::accepts(__step.1, {check});"));
            }
            let body = self.daemon_step(reference, spelled);
            // The result is the message's, which this method does not spell.
            let result = if is_void { "()" } else { "impl __sod::Sized" };
            put!(
                self,
                "{lints} {head} -> {result} {{ unsafe {{ {next} let __step = __next.get(\"a daemon\"); {checked} {body} }} }}"
            );
        }
        let word = if method.role.is_daemon() && !is_void {
            unchecked_word(&name)
        } else {
            let carrier = if method.role == Role::Primary {
                self.primary_carrier(method.message)
            } else {
                carrier
            };
            let has_second = self.has_parameter_check(method.message)
                && !(method.role == Role::Primary && self.has_methty(method.message));
            checked_word(
                &carrier,
                has_second,
                &self.out.at(method.span, &format!("{name}::<__A, __N>")),
            )
        };
        self.register_step(Step::Method(reference), HOP_AND_NEXT, &word);
    }

    /// Runs the method and the rest of the effective method, in order. The borrow checker sees both.
    fn daemon_step(&self, reference: MethodRef, spelled: &Spelled) -> String {
        let method = &self.model[reference];
        let params = &method.signature.params;
        let in_c = self.is_in_c(reference);
        let mut text = format!("let __me = __sod::{}_hop::<__A>(__me);", spelled.access);
        for (index, ty) in spelled.params.iter().enumerate() {
            text += &format!("let mut __{index} = {};", ty.to_rust(&format!("__{index}")));
        }
        let copy = |index: usize| {
            self.out.at(params[index].ty.span, &duplicate(&params[index].ty, &format!("__{index}")))
        };
        // C only borrows what it is given here, so it gets the very bits.
        let for_c = |index: usize, ty: &SpelledType| match params[index].ty.form() {
            Some(Form::Reference { .. }) => ty.to_abi(&copy(index)),
            _ => format!("__sod::ptr::read(&__{index})"),
        };
        let rest = |argument: &dyn Fn(usize) -> String| {
            let args = commas(spelled.params.iter().enumerate().map(|(index, ty)| {
                self.out.at(params[index].ty.span, &ty.to_abi(&argument(index)))
            }));
            self.out.at(
                method.span,
                &format!("__step.0(__me, {} {args})", spelled.hidden_arg("__hidden")),
            )
        };
        let own = |index: usize| format!("__{index}");
        if method.role == Role::Before {
            let call = self.method_call(reference, spelled, "__sod::Here", &|index, ty| {
                if in_c { for_c(index, ty) } else { copy(index) }
            });
            return format!("{text} {{ {call} }}; {}", rest(&own));
        }
        let is_kept = |index: usize| self.is_passed(reference, &params[index]);
        let is_lent =
            |index: usize| in_c && !matches!(params[index].ty.form(), Some(Form::Reference { .. }));
        for index in (0..params.len()).filter(|&index| is_lent(index)) {
            text += &format!(
                "let __lent{index} = __sod::ManuallyDrop::new(__sod::ptr::read(&__{index}));"
            );
        }
        let inner =
            rest(&|index| if is_kept(index) && !is_lent(index) { copy(index) } else { own(index) });
        let call = self.method_call(reference, spelled, "__sod::Here", &|index, ty| match (
            is_lent(index),
            in_c,
        ) {
            (true, _) => format!("__sod::ManuallyDrop::into_inner(__lent{index})"),
            (false, true) => ty.to_abi(&own(index)),
            (false, false) => own(index),
        });
        format!(
            "{text} let __result = {inner}; {{ {} }}; __result",
            self.out.at(method.span, &call)
        )
    }

    /// Statements that fetch the method's keywords and call it, given `__me`, `__next` and any `__hidden`.
    pub(super) fn method_call(
        &self,
        reference: MethodRef,
        spelled: &Spelled,
        hop: &str,
        argument: &dyn Fn(usize, &SpelledType) -> String,
    ) -> String {
        let (model, method) = (self.model, &self.model[reference]);
        let passed = spelled
            .params
            .iter()
            .enumerate()
            .filter(|&(index, _)| self.is_passed(reference, &method.signature.params[index]));
        let mut args = commas(passed.map(|(index, ty)| argument(index, ty)));
        let (mut setup, mut flags) = (String::new(), String::new());
        let of_message = model[method.message].signature.keywords();
        for (index, &keyword) in method.signature.keywords().iter().enumerate() {
            let name = &model[keyword].name;
            let find = match of_message.iter().position(|&own| model[own].name == *name) {
                Some(position) => format!("own({position})"),
                None => format!("find({}, {})", of_message.len(), name_key(&name.text)),
            };
            setup += &format!("let __key{index} = __hidden.keys().{find};");
            flags += &format!("__key{index}.is_some(),");
            if self.is_read(keyword) {
                let declaration = self.declaration(keyword);
                let read = match model.keyword_default(method.message, keyword) {
                    Some(default) => {
                        format!("read_or::<{declaration}, {}>", self.part(Part::Default(default)))
                    }
                    None => format!("read::<{declaration}>"),
                };
                let value = format!("__sod::{read}(__key{index}, __A::IS_LAST_READER)");
                args += &match self.is_in_c(reference) {
                    true => self.keyword_for_c(reference, index, &value),
                    false => value,
                };
                args.push(',');
            }
        }
        if method.va_list.is_some() {
            args += "__list,";
        }
        let call = if self.is_in_c(reference) {
            let supplied = if flags.is_empty() {
                String::new()
            } else {
                format!("__sod::Bits::new(&[{flags}]),")
            };
            let next = if model[method.message].delegates(method.role) {
                format!("__next.word(), {}", spelled.hidden_arg("__hidden"))
            } else {
                String::new()
            };
            format!(
                "__direct{}_{}(__sod::{}_hop::<{hop}>(__me), {supplied} {next} {args})",
                reference.class.0, reference.index, spelled.access
            )
        } else {
            let supplied = if flags.is_empty() { String::new() } else { format!("[{flags}]") };
            let next = if self.takes_next(reference) { "__next," } else { "" };
            format!(
                "{}::{}(__sod::{}_self::<_, {hop}>(__me), {next} {args} {supplied})",
                self.class_path(reference.class),
                self.body_name(reference),
                spelled.access
            )
        };
        match method.va_list {
            Some(_) if method.role.is_daemon() => format!("__hidden.with_list(|__list| {call})"),
            Some(_) => format!("__hidden.with_list(move |__list| {{ let __me = __me; {call} }})"),
            None => setup + &call,
        }
    }
}
