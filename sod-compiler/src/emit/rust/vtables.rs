//! Effective methods as types, and the vtables that hold them.

use super::Emitter;
use super::naming::Step;
use super::output::{byte_string, commas, tree};
use crate::layout::Word;
use crate::model::{
    ClassId, Effective, INIT, KeywordRef, MessageRef, MethodRef, SOD_OBJECT, TEARDOWN, Tail,
};
use crate::symbols;
use std::collections::BTreeMap;

/// A step and all that follow it. Only the hop into it is left open, as that depends on who calls.
pub(super) struct Steps {
    first: Option<Step>,
    /// For the built-in behaviour of `init` and `teardown`, which has no `first`.
    message: MessageRef,
    is_last_reader: bool,
    next: String,
}

impl Steps {
    /// The type, for a caller whose `me` is chain number `from` of `class`.
    pub fn enter(&self, emitter: &mut Emitter<'_>, class: ClassId, from: usize) -> String {
        let Some(first) = self.first else {
            let built_in = if self.message == INIT { "BuiltInInit" } else { "BuiltInTeardown" };
            return format!(
                "__sod::{built_in}<{}, {}>",
                emitter.class_path(class),
                emitter.hop(class, from, 0)
            );
        };
        let hop =
            emitter.hop(class, from, emitter.model.chain_index(class, first.owner_and_number().0));
        emitter.step_type(
            first,
            &if self.is_last_reader { format!("__sod::Last<{hop}>") } else { hop },
            &self.next,
        )
    }
}

impl Emitter<'_> {
    fn hop(&mut self, class: ClassId, from: usize, to: usize) -> String {
        if from == to {
            return "__sod::Here".into();
        }
        let alias = format!("__Hop{}_{from}_{to}", class.0);
        if self.hops.insert((class, from, to)) {
            put!(
                self,
                "type {alias} = __sod::By<{{ __sod::distance(__OFFSETS{}, {from}, {to}) }}>;",
                class.0
            );
        }
        alias
    }

    /// There must be an effective method.
    pub(super) fn effective_type(&mut self, class: ClassId, effective: &Effective) -> Steps {
        let (model, message) = (self.model, effective.message);
        let effective = effective.reachable(model);
        let is_standard = model[message].combination.is_standard();
        // After methods wrap the primary ones, so the most specific is outermost and runs last.
        let mut methods = [&effective.around[..], &effective.before, &effective.after].concat();
        methods.extend(effective.primary.iter().filter(|_| is_standard));
        let goes_on =
            |methods: &[MethodRef]| methods.last().is_none_or(|&last| model[last].may_call_next);
        let mut steps = if !goes_on(&effective.around)
            || (is_standard && (message.class != SOD_OBJECT || !goes_on(&effective.primary)))
        {
            None
        } else if is_standard {
            Some(Steps { first: None, message, is_last_reader: false, next: String::new() })
        } else {
            let from = model.chain_index(class, message.class);
            let primary = effective.primary_in_order(model).into_iter().map(|method| {
                let alone = self.method_steps(class, &effective, method, "__sod::End".into());
                format!("__sod::One<{}>", alone.enter(self, class, from))
            });
            let next = tree(&primary.collect::<Vec<_>>());
            Some(Steps {
                first: Some(Step::Aggregate(message)),
                message,
                is_last_reader: false,
                next,
            })
        };
        for &method in methods.iter().rev() {
            let next = steps.map_or("__sod::End".into(), |steps| {
                steps.enter(self, class, model.chain_index(class, method.class))
            });
            steps = Some(self.method_steps(class, &effective, method, next));
        }
        steps.expect("an effective method has a step")
    }

    fn method_steps(
        &self,
        class: ClassId,
        effective: &Effective,
        method: MethodRef,
        next: String,
    ) -> Steps {
        let model = self.model;
        let keywords = model[method].signature.keywords();
        let is_last_reader = !keywords.is_empty() && {
            let order = effective.in_call_order(model);
            let runs_once = order
                .iter()
                .take_while(|&&other| other != method)
                .all(|&other| !model[other].may_call_next);
            let plan = (effective.message == INIT).then(|| model.init_plan(class));
            let built_in = plan.as_ref().map(|plan| (plan, plan.reader_counts(model)));
            let is_only_reader = |&keyword: &KeywordRef| {
                effective.readers(model, &model[keyword].name.text).len() < 2
                    && built_in
                        .as_ref()
                        .is_none_or(|(plan, counts)| counts[plan.position(model, keyword)] == 0)
            };
            runs_once && keywords.iter().all(is_only_reader)
        };
        Steps {
            first: Some(Step::Method(method)),
            message: effective.message,
            is_last_reader,
            next,
        }
    }

    pub(super) fn vtables(&mut self, id: ClassId) {
        let (model, path) = (self.model, self.class_path(id));
        let class = &model[id];
        let mut entries = BTreeMap::new();
        for (message, effective) in model.effective_methods(id) {
            if message.class != SOD_OBJECT && effective.exists(model) {
                let mut steps = self.effective_type(id, &effective);
                if class.chains.len() > 1 && steps.next.len() > 16 {
                    let alias = format!("__Rest{}_{}", id.0, entries.len());
                    put!(
                        self,
                        "type {alias} = {};",
                        std::mem::replace(&mut steps.next, alias.clone())
                    );
                }
                entries.insert(message, steps);
            }
        }
        let chain_of: BTreeMap<ClassId, u8> = class
            .chains
            .iter()
            .enumerate()
            .map(|(index, &tail)| (model.head(tail), index as u8))
            .collect();
        for (chain, &tail) in class.chains.iter().enumerate() {
            let (words, mut shape, mut types) = (self.vtable_words(tail), Vec::new(), Vec::new());
            for &word in words.iter() {
                match word {
                    Word::ClassPointer(head) => {
                        shape.extend([b'c', model.chain_index(class.metaclass, head) as u8])
                    }
                    Word::Base => shape.push(b'b'),
                    Word::Offset(head) => shape.extend([b'o', chain_of[&head]]),
                    Word::Entry(INIT) => shape.push(b'i'),
                    Word::ListEntry(INIT) => shape.push(b'v'),
                    Word::Entry(TEARDOWN) => shape.push(b't'),
                    Word::Entry(message) | Word::ListEntry(message) => {
                        let step = self.entry(id, chain, word, message, entries.get(&message));
                        shape.push(if step.is_some() { b'e' } else { b'n' });
                        types.extend(step.map(|ty| format!("<{ty} as __sod::Entry>::WORD")));
                    }
                }
            }
            let length = words.len();
            put!(
                self,
                "{} static __VTABLE{}_{chain}: __sod::Vtable<{length}> = __sod::vtable::<{path}, _>({chain}, {}, &[{}]);",
                self.export_name(id, || symbols::vtable(model, id, tail)),
                id.0,
                byte_string(shape),
                commas(types)
            );
        }
    }

    /// The step for one word of the vtable of chain number `chain`, unless the word is null. A message that
    /// C cannot send keeps Rust's own calling convention, in the first of its words.
    fn entry(
        &mut self,
        class: ClassId,
        chain: usize,
        word: Word,
        message: MessageRef,
        steps: Option<&Steps>,
    ) -> Option<String> {
        let model = self.model;
        let (is_first, is_exported) =
            (word == Word::Entry(message), model[message.class].is_exported());
        let Some(steps) = steps else {
            return (is_first && !is_exported)
                .then(|| self.step_type(Step::Missing(message), "()", "()"));
        };
        let argument = match &model[message].signature.tail {
            Tail::Fixed => return Some(steps.enter(self, class, chain)),
            _ if !is_exported => return is_first.then(|| steps.enter(self, class, chain)),
            _ if is_first => return Some(self.step_type(Step::Variadic(message), "()", "()")),
            Tail::Varargs => "__sod::Here".into(),
            Tail::Keywords(_) => self.table_name(class, message),
        };
        let inner = steps.enter(self, class, chain);
        Some(self.step_type(Step::ListEntry(message), &argument, &inner))
    }
}
