//! The Rust back end.
//!
//! The class types go in a private module, where the user's code cannot reach their vtable pointers.
//! Everything else goes in one anonymous constant, in the user's scope, where `__sod` is the runtime's
//! plumbing. The `sod-runtime` crate explains the mechanisms; this only wires them up.

/// Appends formatted text to the output.
macro_rules! put {
    ($emitter:expr, $($format:tt)*) => {{
        let text = format!($($format)*);
        $emitter.out.text.push_str(&text);
    }};
}

mod attributes;
mod checks;
mod class_impl;
mod class_type;
mod combinations;
mod constants;
mod docs;
mod foreign;
mod imported;
mod keywords;
mod lifecycle;
mod messages;
mod method_steps;
mod methods;
mod naming;
pub mod output;
mod parts;
mod signature;
mod types;
mod views;
mod vtables;

pub use imported::imported_instances;

use crate::diagnostics::Diagnostics;
use crate::layout::{Word, vtable_words};
use crate::model::{ClassId, Instance, Model};
use crate::syntax::Host;
use output::Output;
use proc_macro2::TokenStream;
use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

/// What one round of an invocation defines.
pub struct Unit<'a> {
    /// The path of the runtime's plumbing.
    pub plumbing: &'a TokenStream,
    pub classes: &'a [ClassId],
    pub instances: &'a [Instance],
    /// The invocation has a header.
    pub exports: bool,
    /// The described classes that the user has named, with their paths.
    pub outside: &'a [(ClassId, TokenStream)],
}

/// Reports only the types of imported C classes that Rust lacks.
pub fn emit(model: &Model, unit: &Unit<'_>, out: Output, diagnostics: &mut Diagnostics) -> Output {
    let mut emitter = Emitter {
        model,
        out,
        emitted: unit.classes.iter().copied().collect(),
        words: RefCell::default(),
        hops: BTreeSet::new(),
        diagnostics: RefCell::new(diagnostics),
    };
    let plumbing = format!("use {} as __sod;", emitter.out.tokens(unit.plumbing.clone()));
    emitter.class_types(unit.classes, &plumbing);
    let is_deprecated = unit.classes.iter().any(|&class| emitter.has_deprecations(class));
    // Entries pass Rust's types, and classes are public even where those are not.
    let lints = "improper_ctypes_definitions, private_interfaces";
    put!(
        emitter,
        "#[allow({lints} {})] const _: () = {{ {plumbing}",
        if is_deprecated { ", deprecated" } else { "" }
    );
    emitter.name_outside_classes(unit.outside);
    for &class in unit.classes {
        emitter.class(class);
    }
    put!(emitter, "}};");
    for instance in unit.instances {
        emitter.instance(instance, unit, &plumbing);
    }
    emitter.out
}

struct Emitter<'a> {
    model: &'a Model,
    out: Output,
    /// The classes of this round, whose plumbing has names.
    emitted: BTreeSet<ClassId>,
    words: RefCell<HashMap<ClassId, Rc<[Word]>>>,
    /// The pairs of chains of a class whose distance has an alias.
    hops: BTreeSet<(ClassId, usize, usize)>,
    diagnostics: RefCell<&'a mut Diagnostics>,
}

impl Emitter<'_> {
    fn class(&mut self, class: ClassId) {
        self.slots_struct(class);
        self.keyword_declarations(class);
        self.messages(class);
        self.methods(class);
        self.parts(class);
        self.views(class);
        self.class_impl(class);
        self.checks(class);
        if self.is_imported(class) {
            self.imported_objects(class);
        } else {
            self.vtables(class);
            self.class_object(class);
            self.exports(class);
        }
    }

    /// Its class object, vtables and code are C's.
    fn is_imported(&self, class: ClassId) -> bool {
        self.model[class].host == Host::C
    }

    fn vtable_words(&self, class: ClassId) -> Rc<[Word]> {
        self.words
            .borrow_mut()
            .entry(class)
            .or_insert_with(|| vtable_words(self.model, class).into())
            .clone()
    }

    fn word_index(&self, class: ClassId, word: Word) -> usize {
        self.vtable_words(class)
            .iter()
            .position(|&each| each == word)
            .expect("the vtable has a word for everything inherited")
    }

    /// The word that leads from `class` to the chain of `ancestor`, or zero if that is its own.
    fn offset_word(&self, class: ClassId, ancestor: ClassId) -> usize {
        let head = self.model.head(ancestor);
        if head == self.model.head(class) { 0 } else { self.word_index(class, Word::Offset(head)) }
    }
}
