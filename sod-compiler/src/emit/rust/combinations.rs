//! The aggregating combinations.

use super::Emitter;
use super::naming::Step;
use super::output::commas;
use super::signature::Spelled;
use super::types::duplicate;
use crate::model::{Combination, Custom, MessageRef};
use crate::symbols;
use crate::syntax::{Code, Name};

impl Emitter<'_> {
    /// The step that calls all the primary methods.
    pub(super) fn aggregate(&mut self, reference: MessageRef, spelled: &Spelled) {
        let (model, path) = (self.model, self.class_path(reference.class));
        let message = &model[reference];
        let (number, index, access) = (reference.class.0, reference.index, spelled.access);
        let (carrier, hidden) =
            (self.primary_carrier(reference), spelled.hidden_arg("__methods.1"));
        let body = match &message.combination {
            Combination::Custom(_) if self.is_imported(reference.class) => {
                let (lifetimes, me) = (&spelled.free_lifetimes, &spelled.me);
                let params = format!(
                    "__me: {me}, __words: *const __sod::Word, __count: __sod::usize, {} {}",
                    spelled.hidden,
                    spelled.abi_params()
                );
                self.declare_c(
                    &symbols::combine(model, reference),
                    &format!(
                        "fn __combine{number}_{index}<{lifetimes}>({params}) -> {}",
                        spelled.result.abi
                    ),
                );
                let methods =
                    "__sod::Methods::words(&__methods), __sod::Methods::count(&__methods)";
                format!(
                    "__combine{number}_{index}(__sod::{access}_hop::<__A>(__me), {methods}, {hidden} {})",
                    spelled.args()
                )
            }
            Combination::Custom(custom) => {
                self.custom_combination(reference, custom, spelled);
                let receiver = format!("__sod::{access}_self::<_, __A>(__me)");
                spelled.result.to_abi(&format!(
                    "{path}::__sod_combine_{index}({receiver}, __methods, {})",
                    spelled.args_to_rust()
                ))
            }
            combination => {
                let params = message.signature.params.iter().zip(&spelled.params).enumerate();
                let rebind: String = params
                    .clone()
                    .map(|(at, (_, ty))| {
                        format!("let mut __{at} = {};", ty.to_rust(&format!("__{at}")))
                    })
                    .collect();
                let args = commas(params.map(|(at, (param, ty))| {
                    self.out
                        .at(param.ty.span, &ty.to_abi(&duplicate(&param.ty, &format!("__{at}"))))
                }));
                let call = spelled.result.to_rust(&format!("__method.0(__me, {hidden} {args})"));
                let span = if message.signature.result.is_void() {
                    message.name.span
                } else {
                    message.signature.result.span
                };
                let combine = self.out.at(
                    span,
                    &format!(
                        "__sod::Methods::{}(&__methods, |__method| {call})",
                        combination.name()
                    ),
                );
                format!(
                    "let __me = __sod::{access}_hop::<__A>(__me); {rebind} {}",
                    spelled.result.to_abi(&combine)
                )
            }
        };
        let (name, generics) =
            (format!("__aggregate{number}_{index}"), "__A: __sod::Hop, __N: __sod::Steps");
        put!(
            self,
            "{} -> {} {{ let __words = __N::WORDS; unsafe {{ let __methods = __sod::Methods::<{carrier}>::of::<__N>(&__words, {}); {body} }} }}",
            spelled.step_head(&name, generics),
            spelled.result.abi,
            spelled.hidden_or_none()
        );
        self.register_step(
            Step::Aggregate(reference),
            generics,
            &self.message_word(reference, &name),
        );
    }

    fn custom_combination(&mut self, reference: MessageRef, custom: &Custom, spelled: &Spelled) {
        let (class, message) = (reference.class, &self.model[reference]);
        let primary = self.spell_primary(reference);
        let fragments = [
            &custom.decls,
            &custom.before,
            &custom.first,
            &custom.each,
            &custom.after,
            &custom.empty,
        ];
        let span_of = |variable: &str| {
            fragments.iter().filter_map(|code| code.as_ref()?.binding_span(variable)).next()
        };
        let variable = |given: &Option<Name>, default: &str| match given {
            Some(name) => self.out.name(name),
            None => {
                span_of(default).map_or(default.into(), |span| self.out.ident_at(default, span))
            }
        };
        let (ret, val, me) = (
            variable(&custom.retvar, "sod__ret"),
            variable(&custom.valvar, "sod__val"),
            variable(&None, "me"),
        );
        let names: Vec<String> = message
            .signature
            .params
            .iter()
            .enumerate()
            .map(|(index, param)| self.binding(index, param))
            .collect();
        // The methods of an unsafe message rely on what the sender passed.
        let mutable = if message.is_unsafe { "" } else { "mut" };
        let params = commas(
            names
                .iter()
                .zip(&spelled.params)
                .map(|(name, ty)| format!("{mutable} {name}: {}", ty.rust)),
        );
        let copies = message.signature.params.iter().zip(&names);
        let copies = commas(
            copies.map(|(param, name)| self.out.at(param.ty.span, &duplicate(&param.ty, name))),
        );
        let args = commas(
            spelled.params.iter().enumerate().map(|(index, ty)| ty.to_abi(&format!("__{index}"))),
        );
        let call = primary.result.to_rust(&format!(
            "__sod::Methods::get(__methods, __index).0(unsafe {{ __sod::{}_me(self) }}, {} {args})",
            spelled.access,
            spelled.hidden_arg("__methods.1")
        ));
        let block = |code: &Option<Code>| {
            code.as_ref()
                .map(|code| format!("{};", self.user_code(class, code)))
                .unwrap_or_default()
        };
        let decls =
            custom.decls.as_ref().and_then(|code| code.tokens.clone()).into_iter().flatten().next();
        let decls = if let Some(proc_macro2::TokenTree::Group(group)) = decls {
            self.out.tokens(group.stream())
        } else {
            String::new()
        };
        let (declare_ret, yield_ret) = match message.signature.result.is_void() {
            true => (String::new(), String::new()),
            false => (format!("let mut {ret}: {};", spelled.result.rust), ret),
        };
        let count = custom
            .count
            .as_ref()
            .map(|name| format!("let {} = __count;", self.out.name(name)))
            .unwrap_or_default();
        let empty = if custom.has_empty {
            format!("if __count == 0 {{ {} return {yield_ret}; }}", block(&custom.empty))
        } else {
            String::new()
        };
        let step = |fragment| {
            format!(
                "let __result = __call!(__next); __next += 1; let mut {val} = __result; {}",
                block(fragment)
            )
        };
        let calls = match custom.first {
            Some(_) => format!(
                "{{ {} while __next < __count {{ {} }} }}",
                step(&custom.first),
                step(&custom.each)
            ),
            // The first turn is certain, so `each` alone can give the result its value.
            None => format!("loop {{ {} if __next == __count {{ break; }} }}", step(&custom.each)),
        };
        let Spelled { lifetimes, borrow, .. } = spelled;
        let (index, methods) =
            (reference.index, format!("__sod::Methods<'_, {}>", self.primary_carrier(reference)));
        // `decls` may define anything, so what follows it names nothing that it could shadow to any effect.
        put!(
            self,
            "impl {} {{
                #[inline(always)]
                fn __sod_call_{index}<{lifetimes}>({borrow} self, __methods: &{methods}, __index: __sod::usize, {}) -> {} {{ {call} }}

                #[inline] #[allow(non_snake_case, unused_mut, unused_variables, unused_assignments, unused_braces, unreachable_code)] {}
                fn __sod_combine_{index}<{lifetimes}>({borrow} self, __methods: {methods}, {params}) -> {} {{
                    let {me} = self;
                    macro_rules! __call {{ ($index:expr) => {{ {me}.__sod_call_{index}(&__methods, $index, {copies}) }} }}
                    let (__count, mut __next) = (__sod::Methods::count(&__methods), 0);
                    {declare_ret} {count} {empty} {{ {decls} {} {calls} {} }} {yield_ret}
                }}
            }}",
            self.class_path(class), spelled.rust_params(), primary.result.rust, self.lints(class, &message.attributes),
            spelled.result.rust, block(&custom.before), block(&custom.after)
        );
    }
}
