//! Slots, initializers, initargs and lifecycle fragments.

use super::types::Position;
use super::{Checker, Properties};
use crate::diagnostics::Reported;
use crate::model::{
    ClassId, Fragments, Initializer, Keyword, KeywordKind, Member, Mention, SOD_CLASS, Slot,
    SlotRef,
};
use crate::syntax::ast::{Attributes, Dotted, Flag, Item, ItemKind, Variable};
use crate::syntax::{Code, Host};
use std::collections::BTreeSet;

impl Checker<'_> {
    /// Adds the slot, and gives back the initializer that the rest of its item stands for.
    pub(super) fn slot(&mut self, item: Item) -> Option<Item> {
        let Item { attributes, properties, kind: ItemKind::Slot(Variable { name, ty, value, .. }) } =
            item
        else {
            return None;
        };
        self.check_rust_name(&name);
        let ty = self.lower_type(ty, Position::Slot);
        if let Some(first) =
            self.own().slots.iter().find(|slot| slot.name == name).map(|slot| slot.name.span)
        {
            let message = format!("class `{}` has two slots named `{name}`", self.own().name);
            self.error(name.span, message).note(first, "the first is here").help("rename one");
            return None;
        }
        let nick = self.own().nick.clone();
        if self.in_rust()
            && self.own().slots.is_empty()
            && matches!(nick.text.as_str(), "self" | "Self" | "super" | "crate")
        {
            self.error(nick.span, format!("the nickname `{nick}` cannot name a Rust field"))
                .help("choose another with `[nick = …]`");
        }
        self.own_mut().slots.push(Slot {
            name: name.clone(),
            is_public: attributes.is_public(),
            attributes: attributes.clone(),
            ty,
            is_skipped: attributes.flag(Flag::Skip).is_some(),
        });
        if let Some(span) =
            attributes.flag(Flag::Skip).filter(|_| self.own().attributes.derives.is_empty())
            && self.own().qualities.derives.is_empty()
            && !self.own().incomplete
        {
            self.error(span, "`skip` leaves a slot out of derives, and this class has none")
                .help("remove it");
        }
        let mut properties = Properties::new(properties, self.diagnostics);
        let initarg = properties.remove("initarg");
        properties.finish("a slot", self.diagnostics);
        let needed = value.is_some() || initarg.is_some();
        let kind = ItemKind::Initializer {
            slot: Dotted { nick, name, is_implied: true },
            value,
            of_class: false,
        };
        needed.then(|| Item { attributes, properties: initarg.into_iter().collect(), kind })
    }

    pub(super) fn lifecycle_item(&mut self, item: Item) {
        let Item { attributes, properties, kind } = item;
        let mut properties = Properties::new(properties, self.diagnostics);
        let add = |fragments: &mut Fragments, attributes, code| {
            fragments.present = true;
            fragments.blocks.push((attributes, code));
            "a fragment"
        };
        let what = match kind {
            ItemKind::Init(code) if self.check_part(&code, true).is_err() => "a fragment",
            ItemKind::Teardown(code) if self.check_part(&code, false).is_err() => "a fragment",
            ItemKind::Init(code) => add(&mut self.own_mut().init_fragments, attributes, code),
            ItemKind::Teardown(code) => {
                add(&mut self.own_mut().teardown_fragments, attributes, code)
            }
            ItemKind::Initarg(variable) => {
                self.user_initarg(variable, attributes);
                "an initarg"
            }
            ItemKind::Initializer { slot, value, of_class } => {
                let _ = self.initializer(&slot, value, of_class, attributes, &mut properties);
                "an initializer"
            }
            _ => unreachable!("slots, messages and methods are checked elsewhere"),
        };
        properties.finish(what, self.diagnostics);
    }

    fn user_initarg(&mut self, variable: Variable, attributes: Attributes) {
        let is_rival = |other: &&Keyword| {
            other.kind == KeywordKind::UserInitarg
                && other.has_default
                && other.name == variable.name
        };
        if variable.value.is_some()
            && let Some(first) =
                self.own().keywords.iter().find(is_rival).map(|first| first.name.span)
        {
            self.error(
                variable.name.span,
                format!("initarg `{}` has two defaults in one class", variable.name),
            )
            .note(first, "the first is here")
            .help("remove one");
            return;
        }
        let required = attributes.flag(Flag::Required);
        if let Some((span, _)) = required.zip(variable.value.as_ref()) {
            self.error(span, "a required initarg has no use for a default")
                .help("remove one or the other");
        }
        let keyword = self.keyword(variable, KeywordKind::UserInitarg);
        self.allow_reborrowing(keyword);
        self.own_mut().keywords[keyword.index].is_required = required.is_some();
        self.own_mut().keywords[keyword.index].attributes = attributes;
    }

    fn initializer(
        &mut self,
        dotted: &Dotted,
        value: Option<Code>,
        of_class: bool,
        attributes: Attributes,
        properties: &mut Properties,
    ) -> Result<(), Reported> {
        let initarg_place = properties.place("initarg");
        let initarg = properties
            .id("initarg", self.diagnostics)
            .filter(|name| self.check_identifier(name, "an initarg"));
        let slot = if of_class {
            self.find_class_slot(dotted)?
        } else {
            self.find_slot(self.class, dotted)?
        };
        let name = self.model.slot_name(slot);
        if slot.class == SOD_CLASS {
            return Err(self
                .error(dotted.span(), format!("`{name}` is always computed, and cannot be set"))
                .help("add a slot to a metaclass instead")
                .into());
        } else if of_class && let Some(place) = initarg_place {
            self.error(
                place,
                "a class initializer takes no `initarg`, as class objects never receive `init`",
            )
            .help("remove it");
        } else if value.is_none() && initarg_place.is_none() && !properties.has_misspelt("initarg")
        {
            let help = if of_class {
                "add `= value`"
            } else {
                "add `= value`, or `[initarg = name]` in front"
            };
            return Err(self
                .error(dotted.span(), format!("this initializer gives `{name}` no value"))
                .help(help)
                .into());
        } else if let Some(name) = initarg {
            let ty = crate::model::Type {
                span: name.span,
                alignments: Vec::new(),
                ..self.model[slot].ty.clone()
            };
            let attributes = attributes.clone();
            self.add_keyword(Keyword {
                name,
                attributes,
                kind: KeywordKind::SlotInitarg(slot),
                ty,
                ..Keyword::default()
            });
        }
        let Some(mut code) = value else { return Ok(()) };
        if self.check_part(&code, !of_class).is_err() {
            // The slot still has an initializer, so rustc asks for no keyword or `Default`.
            code.tokens = Some(quote::quote!(loop {}));
        }
        let same = |other: &&Initializer| other.slot == slot && other.of_class == of_class;
        if let Some(first) = self.own().initializers.iter().find(same).map(|first| first.span) {
            let message = format!("class `{}` initializes `{name}` twice", self.own().name);
            return Err(self
                .error(dotted.name.span, message)
                .note(first, "first here")
                .help("remove one of the values")
                .into());
        }
        let literal = code.is_literal().then(|| code.text.clone());
        let mentions_me = self.variables(&code).iter().any(|name| name == "me");
        let span = dotted.name.span;
        let initializer = Initializer {
            slot,
            of_class,
            span,
            attributes,
            mentions_me,
            literal,
            shown: code.abridged(),
            code: Some(code),
            initargs: Vec::new(),
        };
        self.own_mut().initializers.push(initializer);
        Ok(())
    }

    pub(super) fn find_slot(
        &mut self,
        class: ClassId,
        dotted: &Dotted,
    ) -> Result<SlotRef, Reported> {
        let found = self.find_member(class, dotted, Member::Slot);
        found.map(|(class, index)| SlotRef { class, index })
    }

    fn find_class_slot(&mut self, dotted: &Dotted) -> Result<SlotRef, Reported> {
        let metaclass = self.own().metaclass;
        if self.own().incomplete
            && !self.model[metaclass].cpl.iter().any(|&each| self.model[each].nick == dotted.nick)
        {
            return Err(Reported);
        }
        self.find_slot(metaclass, dotted)
    }

    /// The variables that code of either language may take from its surroundings.
    fn variables(&self, code: &Code) -> Vec<String> {
        match code.host() {
            Host::C => code.free_words().into_iter().map(String::from).collect(),
            Host::Rust => self.usage(code).variables.into_iter().map(|each| each.name).collect(),
        }
    }

    /// Works out which initargs the initializers and fragments look at, now that all are declared.
    pub(super) fn find_mentions(&mut self) {
        let model = &*self.model;
        let mut initargs: Vec<_> =
            self.own().cpl.iter().rev().flat_map(|&each| model.keywords(each)).collect();
        let mut seen = BTreeSet::new();
        initargs.retain(|&keyword| {
            model[keyword].is_initarg() && seen.insert(&model[keyword].name.text)
        });
        if initargs.is_empty() {
            return;
        }
        let mentions = |blocks: &mut dyn Iterator<Item = &Code>| -> Vec<Mention> {
            let words: BTreeSet<String> = blocks.flat_map(|code| self.variables(code)).collect();
            // A C macro can mention an initarg out of sight, and C can copy any value.
            let sees_all = self.module.host == Host::C;
            let all = initargs.iter().map(|&keyword| Mention {
                keyword,
                reads_value: words.contains(&model[keyword].name.text)
                    || (sees_all && model[keyword].ty.has_zero()),
                tests_flags: words.contains("suppliedp"),
            });
            all.filter(|mention| mention.reads_value || mention.tests_flags).collect()
        };
        let of_initializers: Vec<_> = model
            .initializers(self.class)
            .map(|each| match model.is_constant(each) {
                true => Vec::new(),
                false => mentions(&mut model[each].code.iter()),
            })
            .collect();
        let fragments = &self.own().init_fragments;
        let of_fragments = if fragments.present {
            mentions(&mut fragments.blocks.iter().map(|(_, code)| code))
        } else {
            Vec::new()
        };
        let class = self.own_mut();
        class.init_fragments.initargs = of_fragments;
        class
            .initializers
            .iter_mut()
            .zip(of_initializers)
            .for_each(|(initializer, found)| initializer.initargs = found);
    }
}
