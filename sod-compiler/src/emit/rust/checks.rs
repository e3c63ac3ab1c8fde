//! What only rustc can check about a class, in a function that is never called.

use super::Emitter;
use super::naming::field_pointer;
use super::output::identifier;
use crate::model::{Class, ClassId, KeywordKind, KeywordRef, SOD_CLASS, SlotRef};
use crate::source::Span;

impl Emitter<'_> {
    pub(super) fn checks(&mut self, id: ClassId) {
        let (model, class) = (self.model, &self.model[id]);
        let mut checks = self.thread_checks(id, "send", |class| class.send)
            + &self.thread_checks(id, "sync", |class| class.sync);
        if !self.is_imported(id) {
            let set =
                class.initializers.iter().map(|initializer| (initializer.slot, initializer.span));
            let fed = class.keywords.iter().filter_map(|keyword| {
                if let KeywordKind::SlotInitarg(slot) = keyword.kind {
                    Some((slot, keyword.name.span))
                } else {
                    None
                }
            });
            for (slot, span) in
                set.chain(fed).filter(|(slot, _)| model[slot.class].module != class.module)
            {
                checks += &self.check_visible(slot, span);
            }
            checks += &self.keyword_checks(id);
            // A slot's type is written twice, and a macro in it could expand differently each time.
            for slot in model.slots(id).filter(|&slot| model[slot].ty.text.contains('!')) {
                let field = format!(
                    "&raw mut (*__sod::nowhere::<{}>()).{}",
                    self.slots_type(id),
                    identifier(&model[slot].name.text)
                );
                checks += &self.out.at(
                    model[slot].ty.span,
                    &format!(
                        "__sod::same_type({field}, {});",
                        field_pointer(&self.slot_carrier(slot))
                    ),
                );
            }
        }
        if class.is_exported() && !self.is_imported(id) {
            checks += &self.copy_checks(id);
        }
        if !checks.is_empty() {
            put!(
                self,
                "#[allow(dead_code)] fn __checks{}<'__k>(_: &'__k ()) {{ unsafe {{ {checks} }} }}",
                id.0
            );
        }
        if class.is_exported() && !self.is_imported(id) {
            let slots = class.slots.iter().map(|slot| &slot.ty);
            let keywords = class
                .keywords
                .iter()
                .filter(|keyword| !matches!(keyword.kind, KeywordKind::SlotInitarg(_)))
                .map(|keyword| &keyword.ty);
            let signatures = class.messages.iter().flat_map(|message| {
                message
                    .signature
                    .params
                    .iter()
                    .map(|param| &param.ty)
                    .chain([&message.signature.result])
            });
            for ty in slots.chain(keywords).chain(signatures).filter(|ty| ty.owning) {
                put!(
                    self,
                    "const _: () = {};",
                    self.out.at(ty.span, &format!("__sod::is_one_word::<{}>()", self.ty(id, ty)))
                );
            }
        }
    }

    /// Carriers reach any slot, so this names the field for the sake of its visibility.
    pub(super) fn check_visible(&self, slot: SlotRef, span: Span) -> String {
        let field = identifier(&self.model[slot].name.text);
        self.out.at(
            span,
            &format!(
                "let _ = |__slots: &{}| {{ let _ = &__slots.{field}; }};",
                self.slots_type(slot.class)
            ),
        )
    }

    /// Checks the slots that no direct superclass has had checked.
    fn thread_checks(&self, id: ClassId, property: &str, is_claimed: fn(&Class) -> bool) -> String {
        let (model, class) = (self.model, &self.model[id]);
        if !is_claimed(class) {
            return String::new();
        }
        let mut text = String::new();
        for slot in model.slots(id) {
            let field = field_pointer(&self.slot_carrier(slot));
            text += &self.out.at(model[slot].ty.span, &format!("__sod::is_{property}({field});"));
        }
        for &owner in class.cpl[1..]
            .iter()
            .filter(|&&owner| owner != SOD_CLASS && !model[owner].slots.is_empty())
        {
            let routes = || {
                class
                    .supers
                    .iter()
                    .zip(&class.super_spans)
                    .filter(|&(&parent, _)| model.inherits(parent, owner))
            };
            if !routes().any(|(&parent, _)| is_claimed(&model[parent])) {
                let span = routes().next().map_or(class.name.span, |(_, &span)| span);
                text += &self.out.at(
                    span,
                    &format!(
                        "__sod::is_{property}(__sod::nowhere::<{}>());",
                        self.slots_type(owner)
                    ),
                );
            }
        }
        text
    }

    /// C gives the same bits to every method, which only owners are protected from.
    fn copy_checks(&self, id: ClassId) -> String {
        let model = self.model;
        let keywords = model.keywords(id).filter(|&keyword| model[keyword].ty.is_opaque());
        let keywords = keywords.map(|keyword| {
            (model[keyword].ty.span, field_pointer(&self.keyword_carrier(keyword, "'__k")))
        });
        let params = model[id]
            .messages
            .iter()
            .flat_map(|message| &message.signature.params)
            .filter(|param| param.ty.is_opaque());
        let params = params.map(|param| {
            (param.ty.span, format!("__sod::nowhere::<{}>()", self.ty(id, &param.ty)))
        });
        keywords
            .chain(params)
            .map(|(span, pointer)| self.out.at(span, &format!("__sod::is_copied_by_c({pointer});")))
            .collect()
    }

    fn keyword_checks(&self, id: ClassId) -> String {
        let (model, class) = (self.model, &self.model[id]);
        let field = |keyword| field_pointer(&self.keyword_carrier(keyword, "'__k"));
        let blame = |keyword: KeywordRef| {
            if keyword.class == id { model[keyword].ty.span } else { class.name.span }
        };
        let mut text = String::new();
        for &(first, second) in &class.meeting_keywords {
            text += &self.out.at(
                blame(second),
                &format!("__sod::same_type({}, {});", field(first), field(second)),
            );
        }
        for &keyword in &class.shared_keywords {
            text +=
                &self.out.at(blame(keyword), &format!("__sod::can_duplicate({});", field(keyword)));
        }
        let mut defaultless = Vec::new();
        for method in class.methods.iter().filter(|method| method.body.is_some()) {
            let keywords = method.signature.keywords().iter().copied();
            defaultless.extend(keywords.filter(|&keyword| {
                self.is_read(keyword) && model.keyword_default(method.message, keyword).is_none()
            }));
        }
        // An initarg of a slot may be left out of this, as it can be required.
        let mentions = class
            .initializers
            .iter()
            .flat_map(|each| &each.initargs)
            .chain(&class.init_fragments.initargs);
        for mention in mentions.filter(|mention| mention.reads_value) {
            let declarations = class.cpl.iter().flat_map(|&each| &model[each].keywords);
            let mut alike = declarations
                .filter(|other| other.is_initarg() && other.name == model[mention.keyword].name);
            if alike.all(|other| other.kind == KeywordKind::UserInitarg && !other.has_default)
                && !defaultless.contains(&mention.keyword)
            {
                defaultless.push(mention.keyword);
            }
        }
        for keyword in defaultless {
            text += &self.out.at(blame(keyword), &format!("__sod::has_blank({});", field(keyword)));
        }
        text
    }
}
