//! What Rust takes from a class that is written in C.
//!
//! C spells a Rust message's `Obj<T>`, `&T` and `Box<T>` as plain pointers. The checker has compared the
//! C types, so here values only change their Rust types, and owners are read as Rust declared them.

use super::foreign::part_parameters;
use super::naming::{Part, Step};
use super::output::{Output, commas, identifier};
use super::signature::{HOP_AND_NEXT, unchecked_word};
use super::{Emitter, Unit};
use crate::model::{ClassId, INIT, Mention, MethodRef, Model, Role, SOD_CLASS};
use crate::symbols;
use crate::syntax::Host;

/// Constants for the `extern` instances of the modules that an invocation imports.
pub fn imported_instances(model: &Model, unit: &Unit<'_>, out: &mut Output) {
    let runtime = out.tokens(unit.plumbing.clone());
    let modules = model.modules.iter().filter(|module| module.host == Host::C);
    for instance in modules.flat_map(|module| &module.instances).filter(|each| each.is_extern) {
        let class = match &model[instance.class].name.text {
            name if instance.class <= SOD_CLASS => format!("{runtime}::{name}"),
            name => identifier(name),
        };
        let pointer = "(&raw mut __INSTANCE).cast()";
        let (ty, value) = match instance.is_const {
            true => (
                format!("&{class}"),
                format!(
                    "unsafe {{ &*({runtime}::padded::<{class}>({pointer}) as *const {class}) }}"
                ),
            ),
            false => {
                (format!("{runtime}::Ptr<{class}>"), format!("{runtime}::Ptr::from_raw({pointer})"))
            }
        };
        out.text += &format!(
            "#[allow(non_upper_case_globals, dead_code, improper_ctypes)] #[doc = \"A static instance that C defines.\"] pub const {}: {ty} = {{
                unsafe extern \"C\" {{ #[link_name = \"{}\"] static mut __INSTANCE: {runtime}::Constant<{class}>; }} {value}
            }};",
            identifier(&instance.name.text),
            symbols::static_instance(&instance.name.text)
        );
    }
}

impl Emitter<'_> {
    pub(super) fn imported_objects(&mut self, id: ClassId) {
        let (model, number) = (self.model, id.0);
        let metaclass = self.class_path(model[id].metaclass);
        self.declare_c(
            &symbols::class_object(model, id),
            &format!("static __CLASS{number}: __sod::Constant<{metaclass}>"),
        );
        for (chain, &tail) in model[id].chains.iter().enumerate() {
            self.declare_c(
                &symbols::vtable(model, id, tail),
                &format!(
                    "static __VTABLE{number}_{chain}: __sod::Vtable<{}>",
                    self.vtable_words(tail).len()
                ),
            );
        }
        for (index, stamp) in symbols::stamps(model, id).iter().enumerate() {
            self.declare_c(stamp, &format!("safe static __STAMP{number}_{index}: __sod::u8"));
            put!(
                self,
                "#[used] static __NEEDS{number}_{index}: &__sod::u8 = &__STAMP{number}_{index};"
            );
        }
    }

    /// Declares the method, and defines the step that runs it.
    pub(super) fn imported_method(&mut self, reference: MethodRef) {
        let (method, mut spelled) = (&self.model[reference], self.spell_method(reference));
        for ty in spelled.params.iter_mut().chain([&mut spelled.result]) {
            ty.abi.clone_from(&ty.rust);
        }
        self.declare_c_method(reference, &spelled);
        let call =
            |hop| self.method_call(reference, &spelled, hop, &|index, _| format!("__{index}"));
        let (result, body) = if method.role.is_daemon() {
            let args =
                commas((0..spelled.params.len()).map(|index| format!("__sod::retype(__{index})")));
            let rest = format!(
                "__next.get(\"a daemon\").0(__me, {} {args})",
                spelled.hidden_arg("__hidden")
            );
            let (hop, call) = (
                format!("let __me = __sod::{}_hop::<__A>(__me);", spelled.access),
                call("__sod::Here"),
            );
            let body = match method.role {
                Role::Before => format!("{hop} {{ {call} }}; {rest}"),
                _ => format!("{hop} let __result = {rest}; {{ {call} }}; __result"),
            };
            ("impl __sod::Sized", body)
        } else {
            (&*spelled.result.abi, call("__A"))
        };
        let name = format!("__method{}_{}", reference.class.0, reference.index);
        put!(
            self,
            "{} {} -> {result} {{ unsafe {{ let __next = __sod::Next::<{}>::new(__N::WORD, {}); {body} }} }}",
            self.lints(reference.class, &method.attributes),
            spelled.step_head(&name, HOP_AND_NEXT),
            self.message_carrier(method.message),
            spelled.hidden_or_none()
        );
        self.register_step(Step::Method(reference), HOP_AND_NEXT, &unchecked_word(&name));
    }

    /// The argument for keyword number `index` of a C method. `read` gives it as the method declares it.
    pub(super) fn keyword_for_c(&self, reference: MethodRef, index: usize, read: &str) -> String {
        let method = &self.model[reference];
        let keyword = method.signature.keywords()[index];
        match symbols::owner_declaration(self.model, reference.class, method.message, keyword) {
            Some(owner) if self.is_imported(reference.class) => format!(
                "if __key{index}.is_some() {{ __sod::retype(__sod::read::<{}>(__key{index}, __A::IS_LAST_READER)) }} else {{ {read}.0 }}",
                self.declaration(owner)
            ),
            _ => format!("{read}.0"),
        }
    }

    /// The body of a part that is written in C.
    pub(super) fn c_part(&mut self, part: Part, mentions: &[Mention]) -> String {
        let (class, number) = part.owner_and_number();
        let name = format!("__part{}_{number}", class.0);
        let (params, args) = part_parameters(part);
        self.declare_c(&self.part_symbol(part), &format!("fn {name}({params})"));
        let takers = commas(mentions.iter().map(|mention| {
            match symbols::owner_declaration(self.model, class, INIT, mention.keyword) {
                Some(owner) if mention.reads_value => {
                    format!("__sod::taker::<{}>()", self.declaration(owner))
                }
                _ => "__sod::Option::None".into(),
            }
        }));
        format!(
            "unsafe {{ __sod::part_in_c(__context, [{takers}], |__place, __me, __initargs| {name}({args})) }}"
        )
    }
}
