//! Class objects and static instances.

use super::attributes::{INTERFACE, LINTS};
use super::output::byte_string;
use super::{Emitter, Unit};
use crate::layout::cast_table;
use crate::model::{ClassId, Constant, Instance, SlotRef};
use crate::source::Span;
use crate::symbols;
use crate::syntax::Host;

impl Emitter<'_> {
    pub(super) fn class_object(&mut self, id: ClassId) {
        let (model, number, path) = (self.model, id.0, self.class_path(id));
        let class = &model[id];
        let table = cast_table(model, id);
        let (required, rust) = match model.is_metaclass(id) {
            true => (None, "METACLASS".into()),
            false => (
                class
                    .is_exported()
                    .then(|| model.init_plan(id).indispensable_keywords(model))
                    .flatten(),
                format!("of::<{path}>()"),
            ),
        };
        let required = required.map_or("None".into(), |keywords| format!("Some(c\"{keywords}\")"));
        // A class that could not be given its constants has been reported.
        let slots = if class.incomplete || class.damaged {
            Vec::new()
        } else {
            model.class_object_slots(id)
        };
        let places = table.places.iter().zip(&class.cpl).flat_map(|(&place, &ancestor)| {
            [model.chain_index(id, ancestor) as u8, (place >> 8) as u8, place as u8]
        });
        put!(
            self,
            "static __TABLES{number}: __sod::Tables<{}, {}, {}> =
                __sod::Tables::of::<{path}>({}, ({}, {}, {}), __sod::Option::{required}, __sod::RustClass::{rust});",
            table.length, class.chains.len(), class.cpl.len(), self.class_pointers(&class.cpl), byte_string(places), table.multiplier, table.shift
        );
        put!(
            self,
            "{} static __CLASS{number}: __sod::Constant<{}> = {{
                let mut __object = unsafe {{ __sod::Constant::class_object::<{path}, _, _, _>((c\"{}\", c\"{}\"), &{}, &raw const __TABLES{number}) }};
                {} __object
            }};",
            self.export_name(id, || symbols::class_object(model, id)), self.class_path(class.metaclass),
            class.name, class.nick, self.class_pointers(&class.supers),
            self.constant_slots(class.metaclass, slots, class.name.span)
        );
    }

    /// Statements that fill the slots of `__object`, whose class is `class`.
    fn constant_slots(
        &self,
        class: ClassId,
        slots: Vec<(SlotRef, Constant<'_>)>,
        blame: Span,
    ) -> String {
        let model = self.model;
        let mut text = String::new();
        for (slot, constant) in slots {
            let carrier = self.slot_carrier(slot);
            let chain = model.chain_index(class, slot.class);
            let place = format!(
                "__sod::Constant::slot::<{}, {carrier}>(&mut __object, {chain}, {})",
                self.class_path(slot.class),
                slot.index
            );
            let carried = |expression: String| format!("{carrier} {{ 0: {{ ({expression}) }} }}");
            let value = match constant {
                Constant::Zero if self.is_imported(slot.class) => continue,
                Constant::Zero => {
                    text += &self.out.at(
                        blame,
                        &format!("unsafe {{ __sod::put_zero(&raw mut (*{place}).0) }};"),
                    );
                    continue;
                }
                Constant::Listed(code) => carried(self.out.code(code)),
                Constant::Initializer(reference) => {
                    match (&model[reference], model[reference.class].host) {
                        (initializer, Host::C) => {
                            let number = initializer.portable_number().unwrap_or_default();
                            let is_bool = model[slot]
                                .ty
                                .c
                                .as_ref()
                                .is_some_and(|c| c.declare("").ends_with("_Bool"));
                            let number =
                                if number.contains('.') { number } else { number + "_i128" };
                            carried(if is_bool {
                                format!("{number} as __sod::f64 != 0.0")
                            } else {
                                format!("{number} as _")
                            })
                        }
                        _ if model.is_constant(reference) => format!(
                            "<{} as __sod::ConstantPart<{}>>::VALUE",
                            self.class_path(reference.class),
                            reference.index
                        ),
                        (initializer, Host::Rust) => carried(match &initializer.code {
                            Some(code) => self.out.code(code),
                            None => self.out.tokens(
                                initializer
                                    .literal
                                    .as_deref()
                                    .unwrap_or_default()
                                    .parse::<proc_macro2::TokenStream>()
                                    .unwrap_or_default(),
                            ),
                        }),
                    }
                }
            };
            text += &format!("let __value = {value}; unsafe {{ {place}.write(__value) }};");
        }
        text
    }

    /// A constant that refers to a static, so that the class itself need not be `Sync`, only its slots.
    pub(super) fn instance(&mut self, instance: &Instance, unit: &Unit<'_>, plumbing: &str) {
        let (model, id) = (self.model, instance.class);
        let named = unit
            .outside
            .iter()
            .find(|(class, _)| *class == id)
            .map(|(_, path)| self.out.tokens(path.clone()));
        let runtime = self.out.tokens(unit.plumbing.clone());
        let class = named.unwrap_or_else(|| self.class_path(id).replace("__sod", &runtime));
        let ty = if instance.is_const {
            format!("&{class}")
        } else {
            format!("{runtime}::Ptr<{class}>")
        };
        let docs = if super::attributes::has(&instance.attributes, "doc") {
            String::new()
        } else {
            format!("#[doc = \"A static instance of `{}`.\"]", model[id].name)
        };
        put!(
            self,
            "#[allow(non_upper_case_globals, dead_code)] {docs} {} {} {} const {}: {ty} = {{ {plumbing}",
            self.attributes(&instance.attributes, INTERFACE),
            self.attributes(&instance.attributes, LINTS),
            self.visibility(&instance.attributes),
            self.out.name(&instance.name)
        );
        // The plumbing of this round has no names out here.
        let emitted = std::mem::take(&mut self.emitted);
        self.name_outside_classes(unit.outside);
        let path = self.class_path(id);
        let is_exported = instance.is_extern && unit.exports;
        let export = if is_exported {
            format!(
                "#[unsafe(export_name = \"{}\")]",
                symbols::static_instance(&instance.name.text)
            )
        } else {
            String::new()
        };

        let mut checks: String = instance
            .values
            .iter()
            .map(|(slot, code)| self.check_visible(*slot, code.span))
            .collect();
        for &owner in model[id]
            .cpl
            .iter()
            .filter(|&&owner| instance.is_const && !model[owner].slots.is_empty())
        {
            checks += &self.out.at(
                instance.name.span,
                &format!("__sod::is_sync(__sod::nowhere::<{}>());", self.slots_type(owner)),
            );
        }
        // rustc would follow a constant's reference into an immutable static, and find cycles.
        let pointer = "(&raw mut __INSTANCE).cast()";
        let value = match instance.is_const {
            true => format!("unsafe {{ &*(__sod::padded::<{path}>({pointer}) as *const {path}) }}"),
            false => format!("__sod::Ptr::from_raw({pointer})"),
        };
        put!(
            self,
            "{export} #[used] static mut __INSTANCE: __sod::Constant<{path}> = {{ let mut __object = __sod::Constant::new(); {} __object }};
            fn __checks() {{ {checks} }} {value} }};",
            self.constant_slots(id, model.instance_slots(instance), instance.name.span)
        );
        self.emitted = emitted;
    }
}
