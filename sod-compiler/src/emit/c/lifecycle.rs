//! The built-in behaviour of `init` and `teardown`.
//!
//! A class written in C is copied from. Any other is asked to do its own work, through its parts.

use super::effective::Callee;
use super::keywords::Keywords;
use super::parts;
use super::signature::{ME, Signature};
use super::types::{self, c_type, clear, declare, store, value_type};
use super::unit::{Unit, anchor};
use crate::model::{
    ClassId, Fragments, INIT, InitPlan, InitializerRef, Mention, MessageRef, SlotInit, TEARDOWN,
};
use crate::symbols;
use crate::syntax::{Code, Host};
use std::collections::BTreeSet;

/// What a message does besides calling methods. There are no functions for having nothing to do.
#[derive(Default)]
pub struct Lifecycle {
    /// The message is `init` or `teardown`.
    pub applies: bool,
    pub anchor: ClassId,
    /// Statements that put the defaults of initargs in `sod__parsed`.
    pub defaults: String,
    /// Makes every slot of a Rust class valid, before any method runs.
    pub first: Option<Callee>,
    /// Stands behind the least specific primary method.
    pub built_in: Option<Callee>,
    /// Drops the slots of Rust classes, once the whole of `teardown` has answered 0.
    pub on_success: Option<Callee>,
}

/// Blocks of statements, in each of which `me` is some class.
#[derive(Default)]
struct Steps {
    blocks: Vec<(ClassId, String)>,
    /// Some hold C fragments, which expect initargs as variables.
    needs_initargs: bool,
}

impl Unit<'_> {
    pub fn lifecycle(&mut self, message: MessageRef, keywords: &Keywords) -> Lifecycle {
        let mut lifecycle = match message {
            INIT => self.init(keywords),
            TEARDOWN => self.teardown(),
            _ => return Lifecycle::default(),
        };
        let callees = [&lifecycle.first, &lifecycle.built_in, &lifecycle.on_success];
        lifecycle.anchor = anchor(callees.into_iter().flatten().map(|callee| callee.class));
        Lifecycle { applies: true, ..lifecycle }
    }

    fn init(&mut self, keywords: &Keywords) -> Lifecycle {
        let model = self.model;
        let plan = model.init_plan(self.class);
        let mut defaults = String::new();
        for keyword in plan.keywords.iter().filter_map(|keyword| keyword.default) {
            let place = format!("sod__parsed.{}", model[keyword].name);
            put!(defaults, "  if (!{place}__suppliedp) {}", self.evaluate_default(keyword, &place));
        }
        let (mut first, mut built_in) = (Steps::default(), Steps::default());
        for class in &plan.classes {
            for slot in &class.slots {
                if model[class.class].host == Host::C {
                    let value = self.initial_value(&plan, slot, &mut built_in);
                    self.set_slot(&plan, slot, value, &mut built_in);
                    continue;
                }
                let is_late = slot.initializer.is_some_and(|each| model[each].mentions_me);
                let value =
                    if is_late { None } else { self.initial_value(&plan, slot, &mut first) };
                let value = value.unwrap_or_else(|| self.stand_in(&plan, slot));
                self.set_slot(&plan, slot, Some(value), &mut first);
                if is_late && let Some(value) = self.initial_value(&plan, slot, &mut built_in) {
                    let flags = slot.initargs.iter().map(|&position| flag(self, &plan, position));
                    let guard: String = flags.map(|flag| format!("if (!{flag}) ")).collect();
                    built_in.blocks.push((class.class, format!("    {guard}{{\n{value}    }}\n")));
                }
            }
            let fragments = &model[class.class].init_fragments;
            if self.copy_fragments(class.class, fragments, &mut built_in) {
                let part = symbols::init_fragments(model, class.class);
                self.declare(&part, &parts::init_signature(model, class.class));
                let call = self.call_part(&plan, &format!("{part}(me, "), &fragments.initargs);
                built_in.blocks.push((class.class, call));
            }
        }
        let first = self.init_function("validate", &plan, keywords, &first);
        let built_in = self.init_function("initialize", &plan, keywords, &built_in);
        Lifecycle { defaults, first, built_in, ..Lifecycle::default() }
    }

    fn teardown(&mut self) -> Lifecycle {
        let model = self.model;
        let (mut built_in, mut drops) = (Steps::default(), Steps::default());
        for &class in &model[self.class].cpl {
            let call = |unit: &mut Self, part: String| {
                unit.declare(&part, &parts::teardown_signature(model, class));
                (class, format!("    {part}(me);\n"))
            };
            if self.copy_fragments(class, &model[class].teardown_fragments, &mut built_in) {
                built_in.blocks.push(call(self, symbols::teardown_fragments(model, class)));
            }
            if model[class].host == Host::Rust && !model[class].slots.is_empty() {
                drops.blocks.push(call(self, symbols::drop_slots(model, class)));
            }
        }
        Lifecycle {
            built_in: self.steps_function("tear_down", &built_in, None),
            on_success: self.steps_function("drop", &drops, None),
            ..Lifecycle::default()
        }
    }

    /// Copies the fragments if it can, and says whether they must be called instead.
    fn copy_fragments(&self, class: ClassId, fragments: &Fragments, steps: &mut Steps) -> bool {
        if self.model[class].host == Host::Rust || fragments.blocks.is_empty() {
            return fragments.present;
        }
        steps.needs_initargs = true;
        steps.blocks.push((class, self.fragment_blocks(fragments)));
        false
    }

    pub fn fragment_blocks(&self, fragments: &Fragments) -> String {
        let block = |(_, code): &(_, Code)| format!("    {{\n{}    }}\n", self.fragment(code));
        fragments.blocks.iter().map(block).collect()
    }

    /// Adds the step that gives a slot a supplied initarg, or else runs `otherwise`.
    fn set_slot(
        &self,
        plan: &InitPlan,
        slot: &SlotInit,
        otherwise: Option<String>,
        steps: &mut Steps,
    ) {
        let (ty, place) = (c_type(&self.model[slot.slot].ty), self.place(slot));
        let mut branches = Vec::new();
        for &position in &slot.initargs {
            let value = format!("sod__kw->{}", self.model[plan.keywords[position].keyword].name);
            branches.push(format!("if ({value}__suppliedp) {}\n", store(&ty, &place, &value)));
        }
        branches.extend(otherwise.map(|statements| format!("{{\n{statements}    }}\n")));
        if !branches.is_empty() {
            steps.blocks.push((slot.slot.class, format!("    {}", branches.join("    else "))));
        }
    }

    fn place(&self, slot: &SlotInit) -> String {
        format!("me->{}", self.model.slot_name(slot.slot))
    }

    /// Statements that run the slot's initializer, if it has one.
    fn initial_value(
        &mut self,
        plan: &InitPlan,
        slot: &SlotInit,
        steps: &mut Steps,
    ) -> Option<String> {
        let (model, place) = (self.model, self.place(slot));
        let reference = slot.initializer?;
        let initializer = &model[reference];
        if let Some(code) =
            initializer.code.as_ref().filter(|_| model[reference.class].host == Host::C)
        {
            steps.needs_initargs |= initializer.literal.is_none();
            return Some(self.evaluate_initializer(reference, code, &place));
        } else if model.is_constant(reference) {
            // A metaclass has no parts for these, and no instance that is sent `init`.
            return initializer
                .portable_number()
                .map(|number| format!("      {place} = {number};\n"));
        }
        let part = symbols::initializer(model, reference);
        self.declare(&part, &parts::initializer_signature(model, reference));
        let call =
            self.call_part(plan, &format!("{part}((void *)&{place}, me, "), &initializer.initargs);
        let is_raw = initializer.mentions_me && model[slot.slot.class].host == Host::C;
        Some(if is_raw { format!("      {}\n{call}", clear(&place)) } else { call })
    }

    /// The inside of a block that stores the value of `code` in `place`.
    pub fn evaluate_initializer(
        &self,
        reference: InitializerRef,
        code: &Code,
        place: &str,
    ) -> String {
        let ty = &self.model[self.model[reference].slot].ty;
        let copy = store(&c_type(ty), place, "sod__value");
        format!("{}      {copy}\n", self.temporary(&types::unqualified(ty), code))
    }

    /// Declares `sod__value`. C89 wants constants in a brace list, but compilers can be told not to mind.
    pub fn temporary(&self, ty: &crate::syntax::CType, code: &Code) -> String {
        let is_atomic = matches!(ty.kind, crate::syntax::CKind::Atomic(_));
        let extension = if is_atomic || code.text.trim_start().starts_with('{') {
            "SOD__EXTENSION "
        } else {
            ""
        };
        format!(
            "      {extension}{} =\n{}      ;\n",
            declare(ty, "sod__value"),
            self.fragment(code)
        )
    }

    /// A statement for a Rust class's slot that has no value yet.
    fn stand_in(&mut self, plan: &InitPlan, slot: &SlotInit) -> String {
        let (model, place) = (self.model, self.place(slot));
        if !model[slot.slot].ty.owning {
            return format!("      {}\n", clear(&place));
        } else if slot.is_required() {
            let name = &model[plan.keywords[slot.initargs[0]].keyword].name;
            return format!("      sod__missing_keyword(SOD_CLASSOF(me), \"{name}\");\n");
        }
        let owner = slot.initializer.map_or(slot.slot.class, |initializer| initializer.class);
        let part = symbols::blank(model, owner, slot.slot);
        self.declare(&part, &parts::default_signature());
        format!("      {part}((void *)&{place});\n")
    }

    /// A block that finishes the call begun by `start` with the array of mentioned initargs.
    fn call_part(&self, plan: &InitPlan, start: &str, mentions: &[Mention]) -> String {
        if mentions.is_empty() {
            return format!("      {start}0);\n");
        }
        let mut text =
            format!("      {{\n        struct sod__initarg sod__args[{}];\n", mentions.len());
        for (index, mention) in mentions.iter().enumerate() {
            let position = plan.position(self.model, mention.keyword);
            let (name, flag) = (&self.model[mention.keyword].name, flag(self, plan, position));
            let value = match plan.keywords[position].default {
                Some(_) => format!("&sod__kw->{name}"),
                None => format!("{flag} ? &sod__kw->{name} : 0"),
            };
            put!(text, "        sod__args[{index}].value = {value};");
            put!(text, "        sod__args[{index}].supplied = {flag};");
        }
        format!("{text}        {start}sod__args);\n      }}\n")
    }

    fn init_function(
        &mut self,
        kind: &str,
        plan: &InitPlan,
        keywords: &Keywords,
        steps: &Steps,
    ) -> Option<Callee> {
        let model = self.model;
        let (mut flags, mut variables, mut statements) =
            (String::new(), String::new(), String::new());
        if steps.needs_initargs {
            let declared = model[self.class].cpl.iter().flat_map(|&class| &model[class].keywords);
            let initargs: BTreeSet<&str> =
                declared.filter(|each| each.is_initarg()).map(|each| &*each.name.text).collect();
            let accepted = plan.keywords.iter().map(|each| &model[each.keyword]);
            for keyword in accepted.filter(|each| initargs.contains(&*each.name.text)) {
                let name = &keyword.name.text;
                flags.push_str(&format!(" unsigned {name}: 1;"));
                put!(variables, "  {} = sod__kw->{name};", declare(&value_type(&keyword.ty), name));
                put!(
                    statements,
                    "  suppliedp.{name} = sod__kw->{name}__suppliedp; SOD__IGNORE({name});"
                );
            }
        }
        if !flags.is_empty() {
            put!(variables, "  struct {{{flags} }} suppliedp;");
            put!(statements, "  SOD__IGNORE(suppliedp);");
        }
        let is_open =
            !flags.is_empty() || steps.blocks.iter().any(|(_, block)| block.contains("sod__kw"));
        let opening = if is_open {
            format!("  {}\n{variables}\n{statements}", keywords.open())
        } else {
            String::new()
        };
        self.steps_function(kind, steps, Some(&opening))
    }

    /// A function for `init` has an `opening`, and takes `sod__keys`.
    fn steps_function(
        &mut self,
        kind: &str,
        steps: &Steps,
        opening: Option<&str>,
    ) -> Option<Callee> {
        let model = self.model;
        if steps.blocks.is_empty() {
            return None;
        }
        let class = anchor(steps.blocks.iter().map(|(class, _)| *class));
        let mut body = String::from(opening.unwrap_or_default());
        for group in steps.blocks.chunk_by(|a, b| a.0 == b.0) {
            let owner = group[0].0;
            put!(
                body,
                "  {{\n    {} *me = {};\n    SOD__IGNORE(me);",
                model[owner].name,
                self.convert(class, owner)
            );
            body.extend(group.iter().map(|(_, block)| block.as_str()));
            put!(body, "  }}");
        }
        let mut signature =
            Signature::returning(types::void()).with(&format!("{} *", model[class].name), ME);
        if opening.is_some() {
            signature = signature.with("const void *", "sod__keys");
        }
        let name =
            self.private_function(format!("{}__{kind}", model[self.class].name), &signature, &body);
        Some(Callee { name, class })
    }
}

fn flag(unit: &Unit<'_>, plan: &InitPlan, position: usize) -> String {
    format!("sod__kw->{}__suppliedp", unit.model[plan.keywords[position].keyword].name)
}
