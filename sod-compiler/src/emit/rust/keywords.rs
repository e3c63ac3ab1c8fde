//! Keywords: the carrier of each declaration, and the tables that senders are checked against.

use super::Emitter;
use super::naming::field_pointer;
use super::output::{commas, identifier};
use super::types::may_elide;
use crate::layout::name_key;
use crate::model::{ClassId, INIT, InitPlan, KeywordKind, KeywordRef, MessageRef};
use crate::syntax::CKind;

impl Emitter<'_> {
    pub(super) fn keyword_declarations(&mut self, class: ClassId) {
        for reference in self.model.keywords(class) {
            let keyword = &self.model[reference];
            let carrier = if let KeywordKind::SlotInitarg(slot) = keyword.kind {
                self.slot_carrier(slot)
            } else {
                let name = format!("__Keyword{}_{}", class.0, reference.index);
                let (ty, lints) = (
                    self.ty_with_lifetime(class, &keyword.ty, Some("__k")),
                    self.lints(class, &keyword.attributes),
                );
                let (carrier, marker) = if may_elide(&keyword.ty.text) {
                    (name + "<'__k>", "__sod::PhantomData<&'__k ()>")
                } else {
                    (name, "")
                };
                put!(
                    self,
                    "{lints} #[repr(transparent)] pub struct {carrier}(pub {ty}, {marker});"
                );
                carrier
            };
            let is_function = keyword.ty.c.as_ref().is_some_and(|c| matches!(&c.kind, CKind::Pointer(target) if matches!(target.kind, CKind::Function(_))));
            put!(
                self,
                "unsafe impl __sod::Declares<{}> for {} {{
                    type Carrier<'__k> = {carrier};
                    const NAME: &'static __sod::str = \"{}\";
                    #[inline(always)] fn operations<'__k>(_: &'__k ()) -> __sod::Operations {{
                        use __sod::Lacks as _;
                        let __field = unsafe {{ {} }};
                        let __probe = __sod::Probe::of(__field).__sod_clone().__sod_default().__sod_c_value();
                        __sod::Probe::operations({}, __field)
                    }}
                }}",
                reference.index, self.class_path(class), keyword.name, field_pointer(&carrier),
                if is_function { "unsafe { __sod::Probe::function_pointer(__probe) }" } else { "__probe" }
            );
        }
    }

    pub(super) fn keyword_carrier(&self, keyword: KeywordRef, lifetime: &str) -> String {
        format!("__sod::Carrier<{lifetime}, {}>", self.declaration(keyword))
    }

    pub(super) fn table_name(&self, class: ClassId, message: MessageRef) -> String {
        match message {
            INIT => self.visible_name(class, "keywords"),
            _ => self.visible_name(
                class,
                &format!(
                    "{}__{}__keywords",
                    self.model[message.class].nick, self.model[message].name
                ),
            ),
        }
    }

    fn table(&mut self, class: ClassId, message: MessageRef, keywords: &[KeywordRef]) -> String {
        let (model, name) = (self.model, self.table_name(class, message));
        let fields = keywords.iter().enumerate().map(|(index, &keyword)| {
            let deprecated = if self.emitted.contains(&keyword.class) {
                self.attributes(&model[keyword].attributes, &["deprecated"])
            } else {
                String::new()
            };
            format!(
                "{deprecated} pub {}: __sod::Field<Self, {index}, {}>",
                identifier(&model[keyword].name.text),
                self.declaration(keyword)
            )
        });
        let info = keywords.iter().map(|&keyword| {
            let text = &model[keyword].name.text;
            format!("__sod::KeywordInfo {{ name: c\"{text}\", id: {}, operations: __sod::operations::<{}> }}", name_key(text), self.declaration(keyword))
        });
        put!(
            self,
            "pub struct {name} {{ {} }}
            unsafe impl __sod::Keywords for {name} {{
                type Class = {}; type Message = {}; type Array<__E> = [__E; {}];
                const OWN: __sod::usize = {};
                const INFO: &'static [__sod::KeywordInfo] = &[{}];
            }}",
            commas(fields),
            self.class_path(class),
            self.message_carrier(message),
            keywords.len(),
            model[message].signature.keywords().len(),
            commas(info)
        );
        name
    }

    /// Defines the table for `init`, unless the class has no keywords or cannot be made, and gives its name.
    pub(super) fn init_table(&mut self, class: ClassId) -> String {
        let model = self.model;
        if model.is_metaclass(class) {
            return "__sod::Metaclasses".into();
        }
        match model.accepted_keywords(class, INIT)[..] {
            [] => "__sod::NoKeywords".into(),
            ref keywords => self.table(class, INIT, keywords),
        }
    }

    /// Defines the tables for the other messages, and gives the methods by which `send!` finds them. Where
    /// a class has none, `Deref` leads to a superclass whose table is the same.
    pub(super) fn message_tables(&mut self, class: ClassId) -> String {
        let model = self.model;
        let messages = model[class].cpl.iter().flat_map(|&each| model.messages(each));
        let mut finders = String::new();
        for message in
            messages.filter(|&message| message != INIT && model[message].signature.takes_keywords())
        {
            let keywords = model.accepted_keywords(class, message);
            let others = &keywords[model[message].signature.keywords().len().min(keywords.len())..];
            let is_new = message.class == class
                || others
                    .iter()
                    .any(|keyword| keyword.class == class || model[class].supers.len() > 1);
            if is_new || (model[message.class].is_exported() && !self.is_imported(class)) {
                let table = self.table(class, message, &keywords);
                let rivals = &self.messages_by_name(class)[&*model[message].name.text];
                if is_new && rivals[0] == message && self.is_resolved(rivals) {
                    finders += &self.table_finder(message, &table);
                }
            }
        }
        finders
    }

    pub(super) fn table_finder(&self, message: MessageRef, table: &str) -> String {
        format!(
            "#[doc(hidden)] pub fn __sod_keywords_{}(&self) -> __sod::Witness<{table}> {{ __sod::Witness::new() }}",
            self.model[message].name
        )
    }

    /// The items of `impl Class` by which `make!` insists on keywords.
    pub(super) fn required_keywords(&self, plan: &InitPlan) -> String {
        let names = |positions: &mut dyn Iterator<Item = usize>| {
            positions
                .map(|at| &*self.model[plan.keywords[at].keyword].name.text)
                .collect::<Vec<_>>()
                .join("|")
        };
        let groups: Vec<String> = plan
            .slots()
            .filter(|slot| slot.is_required())
            .map(|slot| names(&mut slot.initargs.iter().copied()))
            .collect();
        if groups.is_empty() {
            return String::new();
        }
        let accepted = names(&mut (0..plan.keywords.len()));
        format!(
            "const __REQUIRED: &'static __sod::str = \"{}\"; const __ACCEPTED: &'static __sod::str = \"{accepted}\";",
            groups.join(" ")
        )
    }
}
