//! How generated code refers to a class and its parts.
//!
//! A class from elsewhere may not be in scope, nor its crate a dependency, so it and its types are
//! reached through the associated types of a class that the user did name.

use super::Emitter;
use super::output::{identifier, leaf};
use crate::layout::name_key;
use crate::model::{
    ClassId, Combination, InitializerRef, KeywordRef, MessageRef, MethodRef, SOD_CLASS, SOD_OBJECT,
    SlotRef,
};
use proc_macro2::TokenStream;
use std::collections::BTreeSet;

/// A generic function of a class that effective methods are made of.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Method(MethodRef),
    Aggregate(MessageRef),
    /// Panics, in place of a null entry that C will never see.
    Missing(MessageRef),
    /// The `__v` entry.
    ListEntry(MessageRef),
    Variadic(MessageRef),
}

/// A piece of user code that `init` or `teardown` runs.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Initializer(InitializerRef),
    /// The `Default` that a slot holds until this initializer, which mentions `me`, has run.
    Placeholder(InitializerRef),
    Blank(SlotRef),
    Default(KeywordRef),
    Init(ClassId),
    Teardown(ClassId),
}

impl Step {
    pub fn owner_and_number(self) -> (ClassId, usize) {
        let (class, index, kind) = match self {
            Step::Method(MethodRef { class, index }) => (class, index, 0),
            Step::Aggregate(MessageRef { class, index }) => (class, index, 1),
            Step::Missing(MessageRef { class, index }) => (class, index, 2),
            Step::ListEntry(MessageRef { class, index }) => (class, index, 3),
            Step::Variadic(MessageRef { class, index }) => (class, index, 4),
        };
        (class, 10 * index + kind)
    }
}

impl Part {
    pub fn owner_and_number(self) -> (ClassId, usize) {
        let (class, index, kind) = match self {
            Part::Initializer(InitializerRef { class, index }) => (class, index, 0),
            Part::Placeholder(InitializerRef { class, index }) => (class, index, 1),
            Part::Blank(SlotRef { class, index }) => (class, index, 2),
            Part::Default(KeywordRef { class, index }) => (class, index, 3),
            Part::Init(class) => (class, 0, 4),
            Part::Teardown(class) => (class, 0, 5),
        };
        (class, 10 * index + kind)
    }
}

impl Emitter<'_> {
    /// Gives an alias to each described class, and has rustc confirm that the descriptions are theirs.
    pub(super) fn name_outside_classes(&mut self, outside: &[(ClassId, TokenStream)]) {
        let model = self.model;
        let mut named = BTreeSet::new();
        let mut pending = Vec::new();
        let mut checks = String::new();
        for (index, (class, path)) in
            outside.iter().enumerate().filter(|(_, (class, _))| *class > SOD_CLASS)
        {
            put!(self, "type __Named{index} = {};", self.out.tokens(path.clone()));
            let span = path.clone().into_iter().last().map(|tree| tree.span().into());
            let check = format!("__sod::has_digest::<__Named{index}>({});", model.digest(*class));
            checks += &self.out.at(span.unwrap_or_default(), &check);
            pending.push((*class, format!("__Named{index}")));
        }
        pending.reverse();
        while let Some((root, path)) = pending.pop() {
            for &class in model[root].cpl.iter().filter(|&&class| class > SOD_CLASS) {
                let route =
                    if class == root { path.clone() } else { self.superclass(&path, class) };
                if model[class].module.is_some() || !named.insert(class) {
                    // Equal descriptions could come from two crates. They must not be taken for one class.
                    checks += &format!("__sod::is_same::<{route}, {}>();", self.class_path(class));
                    continue;
                }
                put!(self, "type {} = {route};", self.class_path(class));
                let metaclass = model[class].metaclass;
                if metaclass > SOD_CLASS && class == root {
                    pending.push((
                        metaclass,
                        format!("<{} as __sod::Class>::Metaclass", self.class_path(class)),
                    ));
                }
            }
        }
        if !checks.is_empty() {
            put!(self, "const _: () = {{ {checks} }};");
        }
    }

    pub(super) fn superclass(&self, subclass: &str, ancestor: ClassId) -> String {
        format!("__sod::Superclass<{subclass}, {}>", name_key(&self.model[ancestor].nick.text))
    }

    pub(super) fn class_path(&self, class: ClassId) -> String {
        match class {
            SOD_OBJECT => "__sod::SodObject".into(),
            SOD_CLASS => "__sod::SodClass".into(),
            _ if self.model[class].module.is_some() => identifier(&self.model[class].name.text),
            _ => format!("__Outside{}", class.0),
        }
    }

    /// `<Class as Class>::item`.
    pub(super) fn class_item(&self, class: ClassId, item: &str) -> String {
        format!("<{} as __sod::Class>::{item}", self.class_path(class))
    }

    /// A name that shows up in rustc's errors, so it starts with the class's.
    pub(super) fn visible_name(&self, class: ClassId, suffix: &str) -> String {
        format!("{}__{suffix}", identifier(&self.model[class].name.text))
    }

    pub(super) fn slots_type(&self, class: ClassId) -> String {
        if self.emitted.contains(&class) {
            self.visible_name(class, "slots")
        } else {
            format!("__sod::Slots<{}>", self.class_path(class))
        }
    }

    /// The names of the structs in `Class::__Carriers`: for the messages, the `methty`s and the slots.
    pub(super) fn carriers(&self, class: ClassId) -> Vec<String> {
        let model = self.model;
        let messages = model.messages(class).map(|message| self.message_carrier(message));
        let methods = self
            .messages_with_methty(class)
            .into_iter()
            .map(|message| self.primary_carrier(message));
        let slots = model.slots(class).map(|slot| self.slot_carrier(slot));
        messages.chain(methods).chain(slots).collect()
    }

    fn messages_with_methty(&self, class: ClassId) -> Vec<MessageRef> {
        self.model.messages(class).filter(|&message| self.has_methty(message)).collect()
    }

    pub(super) fn has_methty(&self, message: MessageRef) -> bool {
        matches!(&self.model[message].combination, Combination::Custom(custom) if custom.methty.is_some())
    }

    fn outside_carrier(&self, class: ClassId, index: usize) -> String {
        let count = self.model[class].messages.len()
            + self.messages_with_methty(class).len()
            + self.model[class].slots.len();
        leaf(format!("__sod::Carriers::<{}>", self.class_path(class)), index, count)
    }

    /// The struct whose field `0` is a pointer to a step of this message.
    pub(super) fn message_carrier(&self, message: MessageRef) -> String {
        if self.emitted.contains(&message.class) {
            format!("__Message{}_{}", message.class.0, message.index)
        } else {
            self.outside_carrier(message.class, message.index)
        }
    }

    /// The same for its primary methods.
    pub(super) fn primary_carrier(&self, message: MessageRef) -> String {
        match self.messages_with_methty(message.class).iter().position(|&each| each == message) {
            None => self.message_carrier(message),
            Some(_) if self.emitted.contains(&message.class) => {
                format!("__Methty{}_{}", message.class.0, message.index)
            }
            Some(position) => self.outside_carrier(
                message.class,
                self.model[message.class].messages.len() + position,
            ),
        }
    }

    /// The struct whose field `0` has the type of this slot.
    pub(super) fn slot_carrier(&self, SlotRef { class, index }: SlotRef) -> String {
        if self.emitted.contains(&class) {
            return format!("__Slot{}_{index}", class.0);
        }
        self.outside_carrier(
            class,
            self.model[class].messages.len() + self.messages_with_methty(class).len() + index,
        )
    }

    /// The generic arguments that pick out a keyword's declaration.
    pub(super) fn declaration(&self, keyword: KeywordRef) -> String {
        format!("{}, {}", self.class_path(keyword.class), keyword.index)
    }

    /// The generic arguments that pick out a part.
    pub(super) fn part(&self, part: Part) -> String {
        let (class, number) = part.owner_and_number();
        format!("{}, {number}", self.class_path(class))
    }

    pub(super) fn step_type(&self, step: Step, argument: &str, next: &str) -> String {
        let (class, number) = step.owner_and_number();
        if self.emitted.contains(&class) {
            format!("__Step{}<{number}, {argument}, {next}>", class.0)
        } else {
            format!("__sod::Step<{}, {number}, {argument}, {next}>", self.class_path(class))
        }
    }
}

/// A pointer, never read, that has the type of a carrier's field. It needs an unsafe block.
pub(super) fn field_pointer(carrier: &str) -> String {
    format!("&raw mut (*__sod::nowhere::<{carrier}>()).0")
}
