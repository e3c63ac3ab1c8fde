//! What the scanner keeps of Rust source: scopes, the names in them, and invocations.

use super::{Cfg, Setting};
use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::model::ModuleId;
use crate::source::Span;
use crate::syntax::{Name, ast};
use std::collections::HashMap;
use std::path::PathBuf;

pub(super) type ScopeId = usize;
pub(super) type InvocationId = usize;

#[derive(Default)]
pub(super) struct Tree {
    pub crates: Vec<Crate>,
    pub scopes: Vec<Scope>,
    pub invocations: Vec<Invocation>,
    pub gaps: Vec<Gap>,
    /// The module that each file holds, by real path.
    pub files: HashMap<PathBuf, ScopeId>,
}

pub(super) struct Crate {
    pub root: ScopeId,
    /// The folder of its `Cargo.toml`.
    pub package: Option<PathBuf>,
    pub cfg: Cfg,
}

/// A module or a block.
#[derive(Default)]
pub(super) struct Scope {
    pub krate: usize,
    pub parent: Option<ScopeId>,
    pub is_block: bool,
    pub names: HashMap<String, Vec<Entry>>,
    pub globs: Vec<Entry>,
    /// Calls of other macros, which may define anything.
    pub macro_calls: Vec<Name>,
}

#[derive(Clone)]
pub(super) struct Entry {
    pub meaning: Meaning,
    /// The module outside which it cannot be seen.
    pub within: Option<ScopeId>,
    pub doubt: Option<Doubt>,
}

#[derive(Clone)]
pub(super) enum Meaning {
    Module(ScopeId),
    Class(InvocationId),
    /// A class of this `.sod` module, which an invocation imports.
    Imported(PathBuf),
    /// A path's segments. The first is empty after a leading `::`.
    Use(Vec<String>),
    ExternCrate(String),
}

/// A condition that cannot be decided.
#[derive(Clone)]
pub(super) struct Doubt {
    pub span: Span,
    pub setting: Setting,
}

/// Source that could not be read, and might have held an invocation.
pub(super) struct Gap {
    pub scope: ScopeId,
    pub diagnostic: Diagnostic,
}

pub(super) struct Invocation {
    pub scope: ScopeId,
    /// The macro's name.
    pub span: Span,
    /// The folder of its file.
    pub directory: PathBuf,
    pub is_exported: bool,
    pub classes: Vec<Name>,
    /// Conditions around it and in it. They were taken to hold.
    pub doubts: Vec<Doubt>,
    pub state: State,
}

pub(super) enum State {
    /// Its syntax errors only matter if it is needed.
    Parsed(Box<ast::Module>, Diagnostics),
    Checking,
    Checked(ModuleId),
    Failed,
}

impl Tree {
    /// `scope` and those around it, from the inside out.
    pub fn outwards(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&each| self.scopes[each].parent)
    }

    pub fn is_inside(&self, scope: ScopeId, outer: ScopeId) -> bool {
        self.outwards(scope).any(|each| each == outer)
    }

    /// What `self` means in `scope`.
    pub fn module_of(&self, scope: ScopeId) -> ScopeId {
        self.outwards(scope).find(|&each| !self.scopes[each].is_block).unwrap_or(scope)
    }

    /// What `super` means in `scope`.
    pub fn parent_module(&self, scope: ScopeId) -> Option<ScopeId> {
        self.scopes[self.module_of(scope)].parent.map(|parent| self.module_of(parent))
    }

    pub fn crate_of(&self, scope: ScopeId) -> &Crate {
        &self.crates[self.scopes[scope].krate]
    }

    /// [`Entry::within`] for an item of `scope` that is `pub(restriction)`.
    pub fn restricted(&self, scope: ScopeId, restriction: &str) -> Option<ScopeId> {
        match restriction {
            "self" => Some(self.module_of(scope)),
            "super" => self.parent_module(scope),
            _ => Some(self.crate_of(scope).root),
        }
    }

    pub fn define(&mut self, scope: ScopeId, name: String, entry: Entry) {
        self.scopes[scope].names.entry(name).or_default().push(entry);
    }

    pub fn invocations_in(&self, outer: ScopeId) -> impl Iterator<Item = InvocationId> {
        (0..self.invocations.len())
            .filter(move |&id| self.is_inside(self.invocations[id].scope, outer))
    }

    pub fn gap(&mut self, scope: ScopeId, span: Span, message: String) -> &mut Diagnostic {
        let diagnostic = Diagnostics::default().error(span, message).clone();
        &mut self.gaps.push_mut(Gap { scope, diagnostic }).diagnostic
    }
}
