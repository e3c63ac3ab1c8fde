//! Vtable objects, and the entry functions that lead from each chain to an effective method.

use super::declarations::{ANY_CLASS, metaclass_tail};
use super::effective::Callee;
use super::signature;
use super::types::tag;
use super::unit::{OWN_NAME, Unit, function};
use crate::layout::{self, Member};
use crate::model::{ClassId, MessageRef, Tail};
use crate::symbols;
use std::collections::HashMap;
use std::rc::Rc;

/// What would otherwise be worked out again for each word of each vtable.
#[derive(Default)]
pub struct Cache {
    members: HashMap<ClassId, Rc<[Member]>>,
    /// The cast to the type of an entry, and of a variadic one if `true`.
    casts: HashMap<(MessageRef, bool), String>,
    /// By the class whose vtable they use, and the name of their effective method.
    entries: HashMap<(ClassId, String), Callee>,
    variadic_entries: HashMap<(ClassId, MessageRef), Callee>,
}

impl Unit<'_> {
    pub fn vtables(&mut self) {
        let model = self.model;
        let mut methods = HashMap::new();
        for (message, effective) in model.effective_methods(self.class) {
            if effective.exists(model) {
                methods.insert(message, self.effective_method(&effective));
            }
        }
        for &tail in &model[self.class].chains {
            self.vtable(tail, &methods);
        }
    }

    fn vtable(&mut self, tail: ClassId, methods: &HashMap<MessageRef, Callee>) {
        let (model, class) = (self.model, &self.model[self.class].name);
        let chain = &model[model.head(tail)].nick;
        let members = self.vtable_cache.members.entry(tail);
        let members = members.or_insert_with(|| layout::vtable_members(model, tail).into()).clone();
        let mut text = String::new();
        for &member in members.iter() {
            match member {
                Member::ClassPointer(head) => {
                    let pointee = &model[metaclass_tail(model, tail, head)].nick;
                    put!(text, "  &{class}__classobj.{}.{pointee},", model[head].nick);
                }
                Member::Base => put!(text, "  offsetof(struct {class}__ilayout, {chain}),"),
                Member::Offset(head) => {
                    put!(
                        text,
                        "  SOD_OFFSETDIFF(struct {class}__ilayout, {}, {chain}),",
                        model[head].nick
                    );
                }
                Member::Messages(owner) => {
                    put!(text, "  {{ /* {} */", model[owner].nick);
                    for message in model.messages(owner) {
                        self.entries(tail, message, methods.get(&message), &mut text);
                    }
                    put!(text, "  }},");
                }
            }
        }
        let name = symbols::vtable(model, self.class, tail);
        put!(self.text, "\nconst union {} {name} = {{ {{\n{text}}} }};", tag(model, tail, "vtu"));
    }

    fn entries(
        &mut self,
        tail: ClassId,
        message: MessageRef,
        method: Option<&Callee>,
        text: &mut String,
    ) {
        let has_two = self.model[message].signature.tail != Tail::Fixed;
        let Some(method) = method else {
            return text.push_str(if has_two { "    0, 0,\n" } else { "    0,\n" });
        };
        if has_two {
            let entry = self.variadic_entry(tail, message);
            self.word(tail, message, true, &entry, text);
        }
        if self.model.head(method.class) == self.model.head(tail) {
            self.word(tail, message, false, method, text);
        } else {
            let entry = self.entry(tail, message, method);
            self.word(tail, message, false, &entry, text);
        }
    }

    fn word(
        &mut self,
        tail: ClassId,
        message: MessageRef,
        is_variadic: bool,
        entry: &Callee,
        text: &mut String,
    ) {
        let model = self.model;
        text.push_str("    ");
        if entry.class != tail {
            let cast = self.vtable_cache.casts.entry((message, is_variadic)).or_insert_with(|| {
                let signature =
                    if is_variadic { signature::variadic_entry } else { signature::entry };
                format!("({})", signature(model, ANY_CLASS, message).declare_type("(*)"))
            });
            text.push_str(&cast.replace(ANY_CLASS, &model[tail].name.text));
        }
        text.push_str(&entry.name);
        text.push_str(",\n");
    }

    /// The least specific class in the chain of `tail` whose vtable knows of `wanted`.
    fn first_knowing(&self, tail: ClassId, wanted: ClassId) -> Option<ClassId> {
        let chain = &self.model[tail].chain;
        chain.get(chain.partition_point(|&class| !self.model.inherits(class, wanted))).copied()
    }

    fn entry_name(&self, kind: &str, tail: ClassId, message: MessageRef) -> String {
        format!(
            "{}__chain_{}",
            self.private_name(kind, message),
            self.model[self.model.head(tail)].nick
        )
    }

    /// An entry for a chain other than the effective method's own.
    fn entry(&mut self, tail: ClassId, message: MessageRef, method: &Callee) -> Callee {
        let model = self.model;
        let key = self
            .first_knowing(tail, model.head(method.class))
            .map(|class| (class, method.name.clone()));
        if let Some(entry) = key.as_ref().and_then(|key| self.vtable_cache.entries.get(key)) {
            return entry.clone();
        }
        let class = key.as_ref().map_or(tail, |(class, _)| *class);
        let signature = signature::entry(model, &model[class].name.text, message);
        let call =
            format!("{}({})", method.name, signature.forward(&self.convert(class, method.class)));
        let kind =
            if model[message].signature.tail == Tail::Fixed { "mentry" } else { "mentry__valist" };
        let name = self.entry_name(kind, tail, message);
        put!(
            self.text,
            "\nstatic {}\n{{\n{}}}",
            signature.declare(&name),
            signature.yielding(&call)
        );
        let entry = Callee { name, class };
        self.vtable_cache.entries.extend(key.map(|key| (key, entry.clone())));
        entry
    }

    /// It goes through the vtable again, and so serves every subclass.
    fn variadic_entry(&mut self, tail: ClassId, message: MessageRef) -> Callee {
        let class = self.first_knowing(tail, message.class).unwrap_or(tail);
        if let Some(entry) = self.vtable_cache.variadic_entries.get(&(class, message)) {
            return entry.clone();
        }
        let signature =
            signature::variadic_entry(self.model, &self.model[class].name.text, message);
        let mut definition = format!(
            "static {}",
            function(&signature, OWN_NAME, &self.variadic_body(message, signature::ME))
        );
        if self.starts_at_narrow_parameter(message) {
            definition = format!("SOD__BEGIN_QUIET\n{definition}SOD__END_QUIET\n");
        }
        let entry = Callee {
            name: self.share(self.entry_name("mentry", tail, message), definition),
            class,
        };
        self.vtable_cache.variadic_entries.insert((class, message), entry.clone());
        entry
    }
}
