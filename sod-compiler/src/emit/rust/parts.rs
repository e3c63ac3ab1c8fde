//! A class's own initializers, defaults and fragments, each as a function that any subclass can call.

use super::Emitter;
use super::naming::Part;
use super::output::commas;
use super::types::array_depth;
use crate::model::{ClassId, Fragments, InitializerRef, KeywordKind, Mention, SlotRef};
use crate::source::Span;
use crate::syntax::Code;

impl Emitter<'_> {
    /// The parts that the class has, each with the initargs that it mentions.
    pub(super) fn parts_of(&self, id: ClassId) -> Vec<(Part, &[Mention])> {
        let (model, class) = (self.model, &self.model[id]);
        let defaults = model.keywords(id).filter(|&keyword| model[keyword].has_default);
        let mut parts: Vec<(Part, &[Mention])> =
            defaults.map(|keyword| (Part::Default(keyword), &[][..])).collect();
        if model.is_metaclass(id) {
            return parts;
        }
        for initializer in model.initializers(id).filter(|&each| !model[each].of_class) {
            parts.push((Part::Initializer(initializer), &model[initializer].initargs));
            if model[initializer].mentions_me && !self.is_imported(id) {
                parts.push((Part::Placeholder(initializer), &[]));
            }
        }
        let has_source = |slot: SlotRef| {
            class.initializers.iter().any(|each| each.slot == slot && !each.of_class)
                || class.keywords.iter().any(|each| each.kind == KeywordKind::SlotInitarg(slot))
        };
        parts.extend(
            model
                .slots(id)
                .filter(|&slot| !self.is_imported(id) && !has_source(slot))
                .map(|slot| (Part::Blank(slot), &[][..])),
        );
        parts.extend(
            class
                .init_fragments
                .present
                .then_some((Part::Init(id), &class.init_fragments.initargs[..])),
        );
        parts.extend(class.teardown_fragments.present.then_some((Part::Teardown(id), &[][..])));
        parts
    }

    pub(super) fn parts(&mut self, id: ClassId) {
        let model = self.model;
        let parts: Vec<(Part, Vec<Mention>)> = self
            .parts_of(id)
            .into_iter()
            .map(|(part, mentions)| (part, mentions.to_vec()))
            .collect();
        for (part, mentions) in parts {
            if self.is_imported(id) {
                let body = self.c_part(part, &mentions);
                self.define_part(part, "", &[], &body);
                continue;
            }
            let (attributes, body) = match part {
                Part::Initializer(initializer) => {
                    (&model[initializer].attributes, self.initializer(initializer))
                }
                Part::Placeholder(initializer) => (
                    &model[initializer].attributes,
                    self.blank(model[initializer].slot, model[initializer].span),
                ),
                Part::Blank(slot) => {
                    (&model[slot].attributes, self.blank(slot, model[slot].ty.span))
                }
                Part::Default(keyword) => {
                    let value = model[keyword]
                        .default
                        .as_ref()
                        .map(|code| self.user_code(id, code))
                        .unwrap_or_default();
                    (
                        &model[keyword].attributes,
                        format!(
                            "{} __place.initialize({value})",
                            place(&self.keyword_carrier(keyword, "'static"))
                        ),
                    )
                }
                Part::Init(_) => {
                    (&model[id].attributes, self.fragments(id, &model[id].init_fragments))
                }
                Part::Teardown(_) => {
                    (&model[id].attributes, self.fragments(id, &model[id].teardown_fragments))
                }
            };
            self.define_part(part, &self.lints(id, attributes), &mentions, &body);
        }
        for reference in model
            .initializers(id)
            .filter(|&each| model.is_constant(each) && model[id].host == crate::syntax::Host::Rust)
        {
            let initializer = &model[reference];
            let (carrier, value) = (
                self.slot_carrier(initializer.slot),
                initializer.code.as_ref().map(|code| self.out.code(code)).unwrap_or_default(),
            );
            put!(
                self,
                "{} unsafe impl __sod::ConstantPart<{}> for {} {{ type Carrier = {carrier}; const VALUE: {carrier} = {carrier} {{ 0: {{ ({value}) }} }}; }}",
                self.lints(id, &initializer.attributes),
                reference.index,
                self.class_path(id)
            );
        }
    }

    /// Initargs come in as parameters, so that the user's code can assume nothing about their lifetimes.
    fn define_part(&mut self, part: Part, lints: &str, mentions: &[Mention], body: &str) {
        let (class, number) = part.owner_and_number();
        let path = self.class_path(class);
        let read: Vec<_> =
            mentions.iter().enumerate().filter(|(_, mention)| mention.reads_value).collect();
        let attributes = format!("#[inline] #[allow(unused_braces, unreachable_code)] {lints}");
        let mut body = body.to_owned();
        if !read.is_empty() {
            let params = commas(read.iter().map(|(index, mention)| {
                format!("__initarg{index}: {}", self.keyword_carrier(mention.keyword, "'_"))
            }));
            let args = commas(read.iter().map(|(index, mention)| {
                format!(
                    "unsafe {{ __context.initarg::<{}>({index}) }}",
                    self.declaration(mention.keyword)
                )
            }));
            put!(
                self,
                "impl {path} {{ {attributes} fn __sod_part_{number}(__context: __sod::Context<'_>, {params}) -> __sod::Done {{ {body} }} }}"
            );
            body = format!("Self::__sod_part_{number}(__context, {args})");
        }
        put!(
            self,
            "unsafe impl __sod::Part<{number}> for {path} {{ {attributes} fn run(__context: __sod::Context<'_>) -> __sod::Done {{ {body} }} }}"
        );
    }

    fn bind_initargs(&self, blocks: &[&Code], mentions: &[Mention]) -> String {
        let mut text = String::new();
        for (index, mention) in
            mentions.iter().enumerate().filter(|(_, mention)| mention.reads_value)
        {
            let bindings = blocks.iter().map(|code| {
                self.bind(
                    code,
                    &self.model[mention.keyword].name.text,
                    &format!("__initarg{index}.0"),
                )
            });
            text += &bindings.into_iter().find(|binding| !binding.is_empty()).unwrap_or_default();
        }
        text
    }

    fn bind_flags(&self, code: &Code, mentions: &[Mention]) -> String {
        let flag = |(index, mention): (usize, &Mention)| {
            (&*self.model[mention.keyword].name.text, format!("__context.is_supplied({index})"))
        };
        self.bind_suppliedp(code, &mentions.iter().enumerate().map(flag).collect::<Vec<_>>())
    }

    fn initializer(&self, reference: InitializerRef) -> String {
        let initializer = &self.model[reference];
        let Some(code) = &initializer.code else { return String::new() };
        let mut text = place(&self.slot_carrier(initializer.slot))
            + &self.bind_initargs(&[code], &initializer.initargs)
            + &self.bind_flags(code, &initializer.initargs);
        if initializer.mentions_me {
            text += &self.bind(
                code,
                "me",
                &format!(
                    "unsafe {{ __context.me::<{}>() }}",
                    self.class_path(initializer.slot.class)
                ),
            );
        }
        let value = self.user_code(reference.class, code);
        let store = match initializer.mentions_me {
            // The expression's temporaries may borrow the old value.
            true => format!(
                "let __value = __sod::Place::accept(&__place, {value}); __place.replace(__value)"
            ),
            false => format!("__place.initialize({value})"),
        };
        text + &self.out.at(initializer.span, &store)
    }

    fn blank(&self, slot: SlotRef, blame: Span) -> String {
        let depth = array_depth(&self.model[slot].ty);
        let fill = format!(
            "{}__place.blank(){}",
            "__place.each(|__place| ".repeat(depth),
            ")".repeat(depth)
        );
        place(&self.slot_carrier(slot)) + &self.out.at(blame, &fill)
    }

    /// Each block is a closure, so that `return` ends only that one.
    fn fragments(&self, class: ClassId, fragments: &Fragments) -> String {
        let blocks: Vec<&Code> = fragments.blocks.iter().map(|(_, code)| code).collect();
        let mut text = "let __me = unsafe { __context.me::<Self>() };".to_owned()
            + &self.bind_initargs(&blocks, &fragments.initargs);
        for (attributes, code) in &fragments.blocks {
            let bindings =
                self.bind(code, "me", "&mut *__me") + &self.bind_flags(code, &fragments.initargs);
            text += &format!(
                "{} let () = {{ {bindings} (|| -> () {})() }};",
                self.lints(class, attributes),
                self.user_code(class, code)
            );
        }
        text + "unsafe { __context.done() }"
    }
}

fn place(carrier: &str) -> String {
    format!(
        "let __place = unsafe {{ __sod::Place::new(&raw mut (*__context.carrier::<{carrier}>()).0) }};"
    )
}
