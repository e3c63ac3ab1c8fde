//! Objects that are built at compile time: class objects and static instances.

use super::names::member;
use super::text::comment;
use super::types::{self, tag};
use super::unit::Unit;
use crate::layout;
use crate::model::{ClassId, Constant, Instance, Model, ModuleId, SOD_CLASS, SlotRef};
use crate::symbols;
use crate::syntax::{CKind, Host};
use std::collections::BTreeMap;

/// The declarations of the module's `extern` instances, or of its others.
pub fn declare_instances(model: &Model, module: ModuleId, is_extern: bool) -> String {
    let mut text = String::new();
    for instance in model[module].instances.iter().filter(|each| each.is_extern == is_extern) {
        let (name, class) = (&instance.name, instance.class);
        let linkage = if is_extern { "extern" } else { "static SOD__UNUSED" };
        let docs = comment(&instance.attributes.docs, "");
        put!(text, "{docs}{linkage} {};", instance_declaration(model, instance));
        let (head, nick) = (member(&model[model.head(class)].nick), member(&model[class].nick));
        put!(text, "#define {name} (&{}.{head}.{nick})", symbols::static_instance(&name.text));
    }
    text
}

fn instance_declaration(model: &Model, instance: &Instance) -> String {
    let qualifier = if instance.is_const { "const " } else { "" };
    let name = symbols::static_instance(&instance.name.text);
    format!("{qualifier}struct {}__ilayout {name}", model[instance.class].name)
}

impl Unit<'_> {
    pub fn static_instance(&self, instance: &Instance) -> String {
        let linkage = if instance.is_extern { "" } else { "static " };
        let declaration = format!("{linkage}{}", instance_declaration(self.model, instance));
        self.object(&declaration, instance.class, self.model.instance_slots(instance), "")
    }

    pub fn class_object(&mut self) {
        let (model, id, class) = (self.model, self.class, &self.model[self.class]);
        let (name, layout) = (&class.name, format!("struct {}__ilayout", class.name));
        self.imprint();
        self.text.push('\n');
        let supers = self.class_array("supers", &class.supers);
        let cpl = self.class_array("cpl", &class.cpl);
        self.chains();

        let pointer = |class: ClassId| format!("{}__class", model[class].name);
        let if_slots = |value: String| if class.slots.is_empty() { "0".into() } else { value };
        let values = [
            format!("\"{name}\""),
            format!("\"{}\"", class.nick),
            format!("sizeof({layout})"),
            format!("SOD__ALIGNOF({layout})"),
            format!("{name}__imprint"),
            class.supers.len().to_string(),
            supers,
            class.cpl.len().to_string(),
            cpl,
            class.link.map_or("0".into(), pointer),
            pointer(model.head(id)),
            (class.chain.len() - 1).to_string(),
            class.chains.len().to_string(),
            format!("{name}__chains.chains"),
            if_slots(format!("offsetof(struct {}, {})", tag(model, id, "ichain"), class.nick)),
            if_slots(format!("sizeof(struct {name}__islots)")),
        ];
        let mut computed = String::new();
        for (slot, value) in model[SOD_CLASS].slots.iter().zip(values) {
            put!(computed, "      /* {} */ {value},", slot.name);
        }
        let declaration = format!(
            "const struct {}__ilayout {}",
            model[class.metaclass].name,
            symbols::class_object(model, id)
        );
        let object =
            self.object(&declaration, class.metaclass, model.class_object_slots(id), &computed);
        self.text.push_str(&object);
    }

    fn imprint(&mut self) {
        let (model, name) = (self.model, &self.model[self.class].name);
        put!(self.text, "\nstatic void *{name}__imprint(void *sod__p)\n{{");
        put!(
            self.text,
            "  struct {name}__ilayout *sod__layout = (struct {name}__ilayout *)sod__p;\n"
        );
        for &tail in &model[self.class].chains {
            let (head, nick) = (&model[model.head(tail)].nick, &model[tail].nick);
            let vtable = symbols::vtable(model, self.class, tail);
            put!(self.text, "  sod__layout->{head}.{nick}._vt = &{vtable}.{nick};");
        }
        put!(self.text, "  return sod__p;\n}}");
    }

    /// Defines an array of class pointers, and gives its address.
    fn class_array(&mut self, kind: &str, classes: &[ClassId]) -> String {
        if classes.is_empty() {
            return "0".into();
        }
        let name = format!("{}__{kind}", self.model[self.class].name);
        put!(self.text, "static const SodClass *const {name}[] = {{");
        classes.iter().for_each(|&class| put!(self.text, "  {}__class,", self.model[class].name));
        put!(self.text, "}};");
        name
    }

    /// The chain records, behind the cast table and the extension record.
    fn chains(&mut self) {
        let (model, class) = (self.model, &self.model[self.class]);
        let name = &class.name;
        let mut records = String::new();
        for &tail in &class.chains {
            let head = &model[model.head(tail)].nick;
            let classes = self.class_array(&format!("chain_{head}"), &model[tail].chain);
            put!(
                records,
                "    {{ {}, {classes}, offsetof(struct {name}__ilayout, {head}),",
                model[tail].chain.len()
            );
            put!(
                records,
                "      (const struct sod_vtable *)&{},",
                symbols::vtable(model, self.class, tail)
            );
            put!(records, "      sizeof(struct {}) }},", tag(model, tail, "ichain"));
        }
        let table = layout::cast_table(model, self.class);
        let mut casts = vec![" { 0, 0 },".to_owned(); table.length];
        for (&place, &ancestor) in table.places.iter().zip(&class.cpl) {
            let (target, head) = (&model[ancestor].name, &model[model.head(ancestor)].nick);
            casts[place] =
                format!("\n    {{ {target}__class, offsetof(struct {name}__ilayout, {head}) }},");
        }
        let has_rust = class.cpl.iter().any(|&each| model[each].host == Host::Rust);
        let required =
            has_rust.then(|| model.init_plan(self.class).indispensable_keywords(model)).flatten();
        let required = required.map_or("0".into(), |keywords| format!("\"{keywords}\""));
        put!(self.text, "static const struct {{\n  struct sod__cast casts[{}];", table.length);
        put!(self.text, "  struct sod__extension extension;");
        put!(
            self.text,
            "  struct sod_chain chains[{}];\n}} {name}__chains = {{",
            class.chains.len()
        );
        put!(
            self.text,
            "  {{{}\n  }},",
            casts.chunks(64).map(<[String]>::concat).collect::<Vec<_>>().join("\n   ")
        );
        put!(self.text, "  {{ {:#X}u, {}, {required}, 0, 1 }},", table.multiplier, table.shift);
        put!(self.text, "  {{\n{records}  }}\n}};");
    }

    /// Defines an imprinted instance of `class`. `computed` has the slots of `SodClass`, if it has them.
    fn object(
        &self,
        declaration: &str,
        class: ClassId,
        slots: Vec<(SlotRef, Constant<'_>)>,
        computed: &str,
    ) -> String {
        let model = self.model;
        let is_partial = slots.iter().any(|(slot, value)| {
            matches!(value, Constant::Zero) && !types::is_scalar(&types::c_type(&model[*slot].ty))
        });
        let values: BTreeMap<_, _> = slots.into_iter().collect();
        let mut text = format!("{declaration} = {{\n");
        for &tail in &model[class].chains {
            put!(
                text,
                "  {{ {{\n    &{}.{},",
                symbols::vtable(model, class, tail),
                model[tail].nick
            );
            for &owner in model[tail].chain.iter().filter(|&&owner| !model[owner].slots.is_empty())
            {
                let slots =
                    if owner == SOD_CLASS { computed } else { &self.slot_values(owner, &values) };
                put!(text, "    {{ /* {} */\n{slots}    }},", model[owner].nick);
            }
            put!(text, "  }} }},");
        }
        match is_partial {
            true => format!("\nSOD__BEGIN_QUIET\nSOD__EXTENSION {text}}};\nSOD__END_QUIET\n"),
            false => format!("\n{text}}};\n"),
        }
    }

    fn slot_values(&self, owner: ClassId, values: &BTreeMap<SlotRef, Constant<'_>>) -> String {
        let model = self.model;
        let (mut text, mut has_skipped) = (String::new(), false);
        for slot in model.slots(owner) {
            let (name, ty) = (&model[slot].name, types::c_type(&model[slot].ty));
            let value = match values.get(&slot).copied().unwrap_or(Constant::Zero) {
                Constant::Listed(code) => format!("\n{}      ", self.fragment(code)),
                Constant::Initializer(each) => match &model[each].code {
                    Some(code) if model[each.class].host == Host::C => {
                        format!("\n{}      ", self.fragment(code))
                    }
                    _ => {
                        format!(" {}", model[each].portable_number().unwrap_or_else(|| "0".into()))
                    }
                },
                Constant::Zero if types::is_scalar(&ty) => " 0".into(),
                // No way to write zero suits both a scalar and a structure.
                Constant::Zero if matches!(ty.kind, CKind::Named(_)) => {
                    has_skipped = true;
                    continue;
                }
                Constant::Zero => " { 0 }".into(),
            };
            match std::mem::take(&mut has_skipped) {
                true => put!(text, "      .{name} ={value},"),
                false => put!(text, "      /* {name} */{value},"),
            }
        }
        if text.is_empty() { "      0\n".into() } else { text }
    }
}
