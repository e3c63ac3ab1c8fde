//! The class types, their slots, and the macros that carry their descriptions.

use super::Emitter;
use super::attributes::{INTERFACE, LINTS};
use super::output::{identifier, leaf};
use crate::model::{ClassId, SOD_CLASS, SOD_OBJECT};

impl Emitter<'_> {
    pub(super) fn class_types(&mut self, classes: &[ClassId], plumbing: &str) {
        let Some(&first) = classes.first() else { return };
        let module = format!("__sod_{}", &identifier(&self.model[first].name.text)[2..]);
        put!(
            self,
            "#[allow(deprecated, dead_code, non_snake_case, unreachable_pub)] mod {module} {{ {plumbing}"
        );
        put!(self, "#[cfg(doc)] #[allow(unused_imports)] use super::*;");
        for &class in classes {
            self.class_struct(class);
        }
        put!(self, "}}");
        for &id in classes {
            let class = &self.model[id];
            let (visibility, name) =
                (self.visibility(&class.attributes), self.out.name(&class.name));
            let describer = format!("__sod_{:x}", self.model.digest(id));
            let description = self.out.string(&self.model.describe(id));
            put!(
                self,
                "#[allow(deprecated, unreachable_pub, unused_imports)] {visibility} use {module}::{name};
                #[doc(hidden)] #[macro_export] #[allow(non_local_definitions)]
                macro_rules! {describer} {{ ([$($next:tt)*] $($rest:tt)*) => {{ $($next)*! {{ $($rest)* {description} }} }}; }}
                #[doc(hidden)] #[allow(unreachable_pub, unused_imports)] {visibility} use {describer} as {name};"
            );
        }
    }

    fn class_struct(&mut self, id: ClassId) {
        let class = &self.model[id];
        let owners = self.fields(id);
        let mut fields = String::new();
        for (index, &owner) in owners.iter().enumerate() {
            let ty = leaf(format!("__sod::Fields<{}>", self.class_path(id)), index, owners.len());
            let visibility = if owner == SOD_CLASS {
                ""
            } else {
                "#[cfg_attr(doc, doc(hidden))] #[allow(missing_docs)] pub"
            };
            fields += &format!("{visibility} {}: {ty},", identifier(&self.model[owner].nick.text));
        }
        let attributes = self.attributes(&class.attributes, INTERFACE)
            + &self.attributes(&class.attributes, LINTS);
        put!(
            self,
            "{attributes} #[doc = {}] #[repr(C)] pub struct {} {{ __vtable: __sod::VtablePointer, {fields} __tail: __sod::Tail }}",
            self.out.string(&self.class_docs(id)),
            self.out.name(&class.name)
        );
    }

    /// Whether its nickname is a field. `send!` needs one, if empty, to find a keyword message by nickname.
    pub(super) fn has_field(&self, id: ClassId) -> bool {
        let class = &self.model[id];
        !class.slots.is_empty()
            || (id != SOD_OBJECT
                && class.messages.iter().any(|message| message.signature.takes_keywords()))
    }

    /// The classes in its chain that have a field, head first.
    pub(super) fn fields(&self, class: ClassId) -> Vec<ClassId> {
        self.model[class].chain.iter().copied().filter(|&each| self.has_field(each)).collect()
    }

    pub(super) fn slots_struct(&mut self, id: ClassId) {
        if !self.has_field(id) {
            return;
        }
        let mut fields = String::new();
        for reference in self.model.slots(id) {
            let slot = &self.model[reference];
            for (number, alignment) in slot.ty.alignments.iter().enumerate() {
                let name = format!("__Aligned{}_{}_{number}", id.0, reference.index);
                let bytes = alignment
                    .text
                    .trim()
                    .parse::<u32>()
                    .ok()
                    .filter(|bytes| bytes.is_power_of_two());
                if bytes.is_none() {
                    let message =
                        "Rust needs an alignment to be a power of two, written in decimal";
                    self.diagnostics.borrow_mut().error(alignment.span, message);
                }
                put!(self, "#[repr(align({}))] pub struct {name};", bytes.unwrap_or(1));
                fields += &format!("{name}: [{name}; 0],");
            }
            let (ty, lints) = (self.ty(id, &slot.ty), self.lints(id, &slot.attributes));
            let attributes = self.attributes(&slot.attributes, &["doc", "deprecated"]);
            fields += &format!(
                "{attributes} {lints} {} {}: {ty},",
                self.visibility(&slot.attributes),
                self.out.name(&slot.name)
            );
            put!(
                self,
                "{lints} #[repr(transparent)] pub struct {}(pub {ty});",
                self.slot_carrier(reference)
            );
        }
        let case = if self.is_imported(id) { "#[allow(non_snake_case)]" } else { "" };
        put!(
            self,
            "#[allow(dead_code)] {case} #[repr(C)] pub struct {} {{ {fields} }}",
            self.slots_type(id)
        );
    }
}
