//! The functions that build and destroy an instance of one class out of its superclasses' parts.

use super::Emitter;
use super::naming::Part;
use super::output::commas;
use crate::model::{ClassId, INIT, InitPlan, Mention, SOD_CLASS, SlotInit, TEARDOWN};

/// Decides which reader of each initarg may move its value: the last, if nothing can run it again.
struct Readers {
    remaining: Vec<usize>,
    /// For each keyword, whether a method on `init` reads it.
    by_methods: Vec<bool>,
    /// The built-in behaviour may be run more than once.
    may_repeat: bool,
}

impl Readers {
    fn is_last(&mut self, position: usize, while_filling: bool) -> bool {
        self.remaining[position] = self.remaining[position].saturating_sub(1);
        self.remaining[position] == 0
            && !self.by_methods[position]
            && (while_filling || !self.may_repeat)
    }
}

impl Emitter<'_> {
    /// The items of `impl Class`.
    pub(super) fn lifecycle_items(&mut self, class: ClassId) -> String {
        let model = self.model;
        if model.is_metaclass(class) {
            return String::new();
        }
        let (plan, init) = (model.init_plan(class), model.effective_method(class, INIT));
        let mut readers = Readers {
            remaining: plan.reader_counts(model),
            by_methods: plan
                .keywords
                .iter()
                .map(|each| !init.readers(model, &model[each.keyword].name.text).is_empty())
                .collect(),
            may_repeat: !(init.around.is_empty() && init.primary.is_empty()),
        };
        let function = |name: &str, params: &str, body: String| match body.is_empty() {
            true => body,
            false => format!(
                "#[inline] unsafe fn {name}(__base: __sod::Address, {params}) {{ unsafe {{ {body} }} }}"
            ),
        };
        let mut items = self.required_keywords(&plan);
        items +=
            &function("__build", "__keys: __sod::Keys", self.build(class, &plan, &mut readers));
        items += &function(
            "__built_in_init",
            "__keys: __sod::Keys",
            self.built_in_init(class, &plan, &mut readers),
        );
        let with_teardown =
            model[class].cpl.iter().filter(|&&each| model[each].teardown_fragments.present);
        let teardown = with_teardown
            .map(|&each| {
                self.run(
                    Part::Teardown(each),
                    "__sod::ptr::null_mut()",
                    &self.ichain(class, each),
                    "",
                )
            })
            .collect();
        items += &function("__built_in_teardown", "", teardown);
        // Locals are dropped last to first, even if one panics.
        let with_slots =
            model[class].cpl.iter().rev().filter(|&&each| !model[each].slots.is_empty());
        let drops = with_slots
            .map(|&each| {
                format!(
                    "let __slots = __sod::OwnSlots::<{}>::new({});",
                    self.class_path(each),
                    self.ichain(class, each)
                )
            })
            .collect();
        items += &function("__drop_slots", "", drops);
        for (message, name) in [(INIT, "__INIT"), (TEARDOWN, "__TEARDOWN")] {
            let effective = model.effective_method(class, message);
            if !effective.in_call_order(model).is_empty() {
                items += &format!(
                    "const {name}: __sod::Word = <{} as __sod::Entry>::WORD;",
                    self.effective_type(class, &effective).enter(self, class, 0)
                );
            }
        }
        items
    }

    fn ichain(&self, class: ClassId, member: ClassId) -> String {
        match self.model.chain_index(class, member) {
            0 => "__base".into(),
            index => format!("__base.chain::<Self>({index})"),
        }
    }

    fn run(&self, part: Part, place: &str, me: &str, initargs: &str) -> String {
        let (owner, number) = part.owner_and_number();
        format!(
            "<{} as __sod::Part<{number}>>::run(__sod::Context::new({place}, {me}, &[{initargs}]));",
            self.class_path(owner)
        )
    }

    /// `own` are those of the slot being filled, which were not supplied if its initializer runs.
    fn initargs(
        &self,
        plan: &InitPlan,
        mentions: &[Mention],
        own: &[usize],
        mut is_last: impl FnMut(usize) -> bool,
    ) -> String {
        commas(mentions.iter().map(|mention| {
            let position = plan.position(self.model, mention.keyword);
            format!(
                "__sod::initarg(__keys.at({position}), {})",
                mention.reads_value && !own.contains(&position) && is_last(position)
            )
        }))
    }

    fn build(&self, class: ClassId, plan: &InitPlan, readers: &mut Readers) -> String {
        let mut text = "__sod::imprint::<Self>(__base); let __whole; {".to_owned();
        for (position, keyword) in plan.keywords.iter().enumerate() {
            if let Some(default) = keyword.default {
                text += &format!(
                    "let mut __default{position} = __sod::Fallback::<{}>::new(__keys.at({position})); __sod::Fallback::offer::<{}>(&mut __default{position});",
                    self.keyword_carrier(default, "'static"),
                    self.part(Part::Default(default))
                );
            }
        }
        let slots: Vec<&SlotInit> =
            plan.slots().filter(|slot| slot.slot.class != SOD_CLASS).collect();
        for (index, slot) in slots.iter().enumerate() {
            text += &format!("let __slot{index} = {};", self.fill(class, plan, slot, readers));
        }
        if !slots.is_empty() {
            text += &format!(
                "__sod::forget(({}));",
                commas((0..slots.len()).map(|index| format!("__slot{index}")))
            );
        }
        // The defaults are dropped at the brace, while the slots are still guarded.
        text + "__whole = __sod::send_init::<Self>(__base, __keys); } __sod::forget(__whole);"
    }

    fn fill(
        &self,
        class: ClassId,
        plan: &InitPlan,
        init: &SlotInit,
        readers: &mut Readers,
    ) -> String {
        let (model, slot) = (self.model, init.slot);
        let mut text = format!(
            "__sod::Slot::<{}>::new::<{}>({}, {})",
            self.slot_carrier(slot),
            self.class_path(slot.class),
            self.ichain(class, slot.class),
            slot.index
        );
        for &position in &init.initargs {
            let declaration = self.declaration(plan.keywords[position].keyword);
            text += &format!(
                ".or_initarg::<{declaration}>(__keys.at({position}), {})",
                readers.is_last(position, true)
            );
        }
        let part = |part, initargs: &str| format!(".or_part::<{}>(&[{initargs}])", self.part(part));
        text + &match (init.initializer, init.initargs.first()) {
            (Some(initializer), _) if !model[initializer].mentions_me => part(
                Part::Initializer(initializer),
                &self.initargs(plan, &model[initializer].initargs, &init.initargs, |at| {
                    readers.is_last(at, true)
                }),
            ),
            // C initializes only slots that have C types.
            (Some(initializer), _) if self.is_imported(initializer.class) => ".or_zero()".into(),
            (Some(initializer), _) => part(Part::Placeholder(initializer), ""),
            (None, _) if self.is_imported(slot.class) => ".or_zero()".into(),
            (None, Some(&position)) => {
                let keyword = plan.keywords[position].keyword;
                format!(
                    ".or_omitted::<{}>(__base, {}, c\"{}\")",
                    self.declaration(keyword),
                    model.may_be_zero(slot),
                    model[keyword].name
                )
            }
            (None, None) => part(Part::Blank(slot), ""),
        }
    }

    fn built_in_init(&self, class: ClassId, plan: &InitPlan, readers: &mut Readers) -> String {
        let model = self.model;
        let mut text = String::new();
        for step in &plan.classes {
            let me = self.ichain(class, step.class);
            for init in &step.slots {
                let Some(initializer) = init.initializer.filter(|&each| model[each].mentions_me)
                else {
                    continue;
                };
                let supplied: String = init
                    .initargs
                    .iter()
                    .map(|position| format!("|| __sod::Key::is_supplied(__keys.at({position}))"))
                    .collect();
                let place = format!(
                    "__sod::slot_place::<{}>({me}, {})",
                    self.class_path(step.class),
                    init.slot.index
                );
                let initargs =
                    self.initargs(plan, &model[initializer].initargs, &init.initargs, |at| {
                        readers.is_last(at, false)
                    });
                text += &format!(
                    "if !(false {supplied}) {{ {} }}",
                    self.run(Part::Initializer(initializer), &place, &me, &initargs)
                );
            }
            let fragments = &model[step.class].init_fragments;
            if fragments.present {
                let initargs =
                    self.initargs(plan, &fragments.initargs, &[], |at| readers.is_last(at, false));
                text += &self.run(Part::Init(step.class), "__sod::ptr::null_mut()", &me, &initargs);
            }
        }
        text
    }
}
