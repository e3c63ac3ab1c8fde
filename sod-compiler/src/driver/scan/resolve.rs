//! Follows a Rust path to the invocation that defines a class.

use super::Scanner;
use super::tree::{Doubt, Entry, InvocationId, Meaning, ScopeId};
use crate::model::{ClassId, SOD_CLASS, SOD_OBJECT};
use crate::source::Sources;
use std::collections::HashSet;
use std::path::PathBuf;

#[derive(Clone, PartialEq)]
pub(super) enum Target {
    Module(ScopeId),
    /// A path into another crate, which is only read if a class is wanted from it.
    Outside {
        krate: usize,
        name: String,
        rest: Vec<String>,
    },
    Class(InvocationId, String),
    Imported(PathBuf, String),
    BuiltIn(ClassId),
}

/// A module and a class may share a name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Want {
    Module,
    Class,
}

/// One search, and what it met on the way.
pub(super) struct Search<'a> {
    scanner: &'a mut Scanner,
    sources: &'a mut Sources,
    /// The lookups in progress, since globs may form cycles.
    open: Vec<(ScopeId, String, Want)>,
    fruitless: HashSet<(ScopeId, Vec<String>, String, Want)>,
    steps_left: usize,
    /// Whether other crates may be read.
    goes_outside: bool,
    /// Another crate would have been read, if that were allowed.
    was_held_back: bool,
    pub doubts: Vec<Doubt>,
    /// Where the class's name was looked for.
    pub searched: Vec<ScopeId>,
    /// Why another crate could not be read.
    pub obstacle: Option<String>,
}

impl<'a> Search<'a> {
    /// Far more than real code needs.
    const STEPS: usize = 1_000_000;
    const DEPTH: usize = 1024;

    pub fn new(scanner: &'a mut Scanner, sources: &'a mut Sources) -> Self {
        let (open, fruitless, doubts, searched, obstacle) = Default::default();
        let (steps_left, goes_outside) = (Self::STEPS, false);
        Search {
            scanner,
            sources,
            open,
            fruitless,
            steps_left,
            goes_outside,
            was_held_back: false,
            doubts,
            searched,
            obstacle,
        }
    }

    pub fn class(&mut self, scope: ScopeId, path: &str) -> Option<Target> {
        let path: Vec<String> = path.split("::").map(String::from).collect();
        // Cargo is slow to ask, and a glob such as `sod::prelude::*` is in nearly every file.
        let found = [false, true].into_iter().find_map(|goes_outside| {
            (self.goes_outside, self.steps_left) = (goes_outside, Self::STEPS);
            self.fruitless.clear();
            self.path(scope, &path, Want::Class)
        });
        if self.steps_left == 0 {
            self.obstacle = Some("the `use` declarations are too tangled to follow".into());
        }
        found
    }

    fn path(&mut self, scope: ScopeId, path: &[String], want: Want) -> Option<Target> {
        let (last, start) = path.split_last()?;
        let tree = &self.scanner.tree;
        match (start, last.as_str()) {
            ([], "crate") => Some(Target::Module(tree.crate_of(scope).root)),
            ([], "self") => Some(Target::Module(tree.module_of(scope))),
            ([], "super") => tree.parent_module(scope).map(Target::Module),
            ([], _) => self.lexical(scope, last, want),
            ([empty], _) if empty.is_empty() => self.extern_crate(scope, last),
            _ => {
                let module = self.path(scope, start, Want::Module)?;
                self.member(module, last, want, scope)
            }
        }
        .filter(|found| {
            matches!(found, Target::Module(_) | Target::Outside { .. }) == (want == Want::Module)
        })
    }

    /// The first segment of a path: blocks from the inside out, their module, then other crates.
    fn lexical(&mut self, scope: ScopeId, name: &str, want: Want) -> Option<Target> {
        let mut each = scope;
        loop {
            let earlier = std::mem::take(&mut self.was_held_back);
            let found = self.in_scope(each, name, want, scope);
            let is_unsettled = self.was_held_back && self.scanner.tree.scopes[each].is_block;
            self.was_held_back |= earlier;
            if found.is_some() || is_unsettled || self.claims(each, name, want) {
                return found;
            }
            match &self.scanner.tree.scopes[each] {
                block if block.is_block => each = block.parent?,
                _ => return self.extern_crate(scope, name),
            }
        }
    }

    /// Whether `scope` names a class outright. That hides any that a glob or an outer scope has, even
    /// if it cannot be followed.
    fn claims(&self, scope: ScopeId, name: &str, want: Want) -> bool {
        let mut entries = self.scanner.tree.scopes[scope].names.get(name).into_iter().flatten();
        want == Want::Class
            && entries.any(|entry| {
                matches!(entry.meaning, Meaning::Use(_) | Meaning::Class(_) | Meaning::Imported(_))
            })
    }

    fn extern_crate(&self, scope: ScopeId, name: &str) -> Option<Target> {
        let tree = &self.scanner.tree;
        let at_root = tree.scopes[tree.crate_of(scope).root].names.get(name).into_iter().flatten();
        let mut renamed = at_root.filter_map(|entry| match &entry.meaning {
            Meaning::ExternCrate(original) => Some(original.as_str()),
            _ => None,
        });
        Some(self.crate_named(scope, renamed.next().unwrap_or(name)))
    }

    fn crate_named(&self, scope: ScopeId, name: &str) -> Target {
        let tree = &self.scanner.tree;
        match name {
            "self" => Target::Module(tree.crate_of(scope).root),
            _ => Target::Outside {
                krate: tree.scopes[scope].krate,
                name: name.into(),
                rest: Vec::new(),
            },
        }
    }

    /// `module::name`, as code in `asker` sees it.
    fn member(&mut self, module: Target, name: &str, want: Want, asker: ScopeId) -> Option<Target> {
        match module {
            Target::Module(scope) if name == "super" => {
                self.scanner.tree.parent_module(scope).map(Target::Module)
            }
            Target::Module(scope) => self.in_scope(scope, name, want, asker),
            Target::Outside { krate, name: first, mut rest } if want == Want::Module => {
                rest.push(name.into());
                Some(Target::Outside { krate, name: first, rest })
            }
            Target::Outside { .. } if name == "SodObject" => Some(Target::BuiltIn(SOD_OBJECT)),
            Target::Outside { .. } if name == "SodClass" => Some(Target::BuiltIn(SOD_CLASS)),
            outside @ Target::Outside { .. } => {
                let module = self.enter(outside, asker)?;
                self.in_scope(module, name, want, asker)
            }
            Target::Class(..) | Target::Imported(..) | Target::BuiltIn(_) => None,
        }
    }

    /// The scope of a module, for which its crate may have to be read.
    fn enter(&mut self, module: Target, asker: ScopeId) -> Option<ScopeId> {
        match module {
            Target::Module(scope) => Some(scope),
            Target::Outside { krate, name, rest } => {
                self.steps_left = self.steps_left.checked_sub(1)?;
                if matches!(name.as_str(), "std" | "core" | "alloc") {
                    return None;
                } else if !self.goes_outside {
                    self.was_held_back = true;
                    return None;
                }
                let root = self.scanner.dependency(self.sources, krate, &name);
                let mut module =
                    Target::Module(root.map_err(|why| self.obstacle = Some(why)).ok()??);
                for segment in &rest {
                    module = self.member(module, segment, Want::Module, asker)?;
                }
                self.enter(module, asker)
            }
            Target::Class(..) | Target::Imported(..) | Target::BuiltIn(_) => None,
        }
    }

    fn in_scope(
        &mut self,
        scope: ScopeId,
        name: &str,
        want: Want,
        asker: ScopeId,
    ) -> Option<Target> {
        let lookup = (scope, name.to_owned(), want);
        if self.open.contains(&lookup) || self.open.len() == Self::DEPTH {
            return None;
        }
        self.steps_left = self.steps_left.checked_sub(1)?;
        if want == Want::Class && !self.searched.contains(&scope) {
            self.searched.push(scope);
        }
        self.open.push(lookup);
        let tree = &self.scanner.tree;
        let is_visible =
            |entry: &&Entry| entry.within.is_none_or(|module| tree.is_inside(asker, module));
        let all_named = tree.scopes[scope].names.get(name).into_iter().flatten();
        let named: Vec<Entry> = all_named.filter(is_visible).cloned().collect();
        let globs: Vec<Entry> =
            tree.scopes[scope].globs.iter().filter(is_visible).cloned().collect();

        let mut found = self.first(named, |search, meaning| match (meaning, want) {
            (Meaning::Module(module), Want::Module) => Some(Target::Module(module)),
            (Meaning::ExternCrate(original), Want::Module) => {
                Some(search.crate_named(scope, &original))
            }
            (Meaning::Class(invocation), Want::Class) => {
                Some(Target::Class(invocation, name.into()))
            }
            (Meaning::Imported(module), Want::Class) => Some(Target::Imported(module, name.into())),
            (Meaning::Use(path), _) => search.path(scope, &path, want),
            _ => None,
        });
        if found.is_none() && !self.claims(scope, name, want) {
            found = self
                .first(globs, |search, meaning| search.through_glob(scope, meaning, name, want));
        }
        self.open.pop();
        found
    }

    fn through_glob(
        &mut self,
        scope: ScopeId,
        glob: Meaning,
        name: &str,
        want: Want,
    ) -> Option<Target> {
        let Meaning::Use(path) = glob else { return None };
        // Each glob is tried once for a name, or modules that all import one another would be
        // searched in every order.
        let attempt = (scope, path.clone(), name.to_owned(), want);
        if !self.fruitless.insert(attempt.clone()) {
            return None;
        }
        let module = self.path(scope, &path, Want::Module)?;
        let found = match want {
            Want::Class => self.member(module, name, want, scope),
            // `member` would take any name for a module of another crate.
            Want::Module => self
                .enter(module, scope)
                .and_then(|module| self.in_scope(module, name, want, scope)),
        }?;
        self.fruitless.remove(&attempt);
        Some(found)
    }

    /// The first entry that leads somewhere, preferring those that are sure to exist.
    fn first(
        &mut self,
        mut entries: Vec<Entry>,
        mut follow: impl FnMut(&mut Self, Meaning) -> Option<Target>,
    ) -> Option<Target> {
        entries.sort_by_key(|entry| entry.doubt.is_some());
        entries.into_iter().find_map(|entry| {
            let known = self.doubts.len();
            let found = follow(self, entry.meaning);
            match found {
                Some(_) => self.doubts.extend(entry.doubt),
                None => self.doubts.truncate(known),
            }
            found
        })
    }
}
