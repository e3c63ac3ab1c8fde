//! A warning for code that reads an initarg before its slot's initializer has run, and so gets `Default`.

use super::Checker;
use crate::model::{ClassId, InitStep, InitializerRef, Mention, Model, SlotRef};
use crate::source::Span;
use crate::syntax::{Code, Usage};

#[derive(PartialEq)]
struct EarlyRead<'a> {
    initarg: &'a str,
    /// The class whose initializer, or else whose fragments, read it.
    reader: (ClassId, Option<InitializerRef>),
    slot: SlotRef,
    /// The slot's, which comes too late.
    initializer: InitializerRef,
}

impl Checker<'_> {
    pub(super) fn check_early_reads(&mut self) {
        let (model, id) = (&*self.model, self.class);
        let mut found = if self.in_rust() { early_reads(model, id) } else { Vec::new() };
        if found.is_empty() {
            return;
        }
        for &parent in &model[id].supers {
            let known = early_reads(model, parent);
            found.retain(|each| !known.contains(each));
        }
        for EarlyRead { initarg, reader, slot, initializer } in found {
            let usages: Vec<Usage> = code_of(model, reader).map(|code| self.usage(code)).collect();
            // It has its own answer for an initarg that was not supplied.
            if usages.iter().flat_map(|usage| &usage.flags).any(|flag| flag.name == initarg) {
                continue;
            }
            let mut variables = usages.iter().flat_map(|usage| &usage.variables);
            let (place, attributes) = match variables.find(|each| each.name == initarg) {
                Some(read) if reader.0 == id => (Span::from(read.span), reader.1),
                _ if initializer.class == id => (model[initializer].span, Some(initializer)),
                _ => (model[id].name.span, None),
            };
            let attributes = attributes.map_or(&model[id].attributes, |it| &model[it].attributes);
            let (slot, owner) = (model.slot_name(slot), &model[reader.0].name);
            let text = format!(
                "unless `{initarg}` is supplied, `{owner}` reads it as `Default`, as `{slot}` is initialized later"
            );
            let help = match model[initializer].mentions_me {
                true => format!(
                    "an initializer that mentions `me` runs after the rest: read `me.{slot}`"
                ),
                false => {
                    format!("read it after `{slot}` is declared, or test `suppliedp.{initarg}`")
                }
            };
            let lints = self.lint_levels(attributes);
            self.diagnostics.warning(place, text).help(help).lints = lints;
        }
    }
}

/// There is none for a class from another invocation.
fn code_of(
    model: &Model,
    (class, initializer): (ClassId, Option<InitializerRef>),
) -> impl Iterator<Item = &Code> {
    let fragments = model[class].init_fragments.blocks.iter().map(|(_, code)| code);
    let fragments = fragments.filter(move |_| initializer.is_none());
    initializer.and_then(|each| model[each].code.as_ref()).into_iter().chain(fragments)
}

fn early_reads(model: &Model, class: ClassId) -> Vec<EarlyRead<'_>> {
    if model[class].cpl.iter().all(|&each| model[each].keywords.is_empty()) {
        return Vec::new();
    }
    let construction = model.construction(class);
    let keywords = &construction.plan.keywords;
    let mut has_value: Vec<bool> =
        keywords.iter().map(|each| each.default.is_some() || each.is_required).collect();
    let mut waiting = vec![Vec::new(); keywords.len()];
    let mut found = Vec::new();
    for step in construction.steps() {
        if let (
            InitStep::Fill { slot, initargs, .. } | InitStep::Finish { slot, initargs, .. },
            Some(initializer),
        ) = (step, step.initializer())
        {
            for &position in initargs {
                let initarg = &*model[keywords[position].keyword].name.text;
                let early = |reader| EarlyRead { initarg, reader, slot: *slot, initializer };
                found.extend(waiting[position].drain(..).map(early));
                has_value[position] = true;
            }
        }
        let reader = (step.initializer().map_or(step.class(), |it| it.class), step.initializer());
        // Without its code, any flag that it tests may be the right one.
        let has_code = code_of(model, reader).next().is_some();
        let may_be_early = |it: &&Mention| it.reads_value && (has_code || !it.tests_flags);
        for mention in step.mentions(model).iter().filter(may_be_early) {
            let position = construction.plan.position(model, mention.keyword);
            waiting[position].extend((!has_value[position]).then_some(reader));
        }
    }
    found
}
