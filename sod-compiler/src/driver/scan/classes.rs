//! Checks invocations on demand, and answers the checker's questions about other modules.

use super::Scanner;
use super::resolve::{Search, Target};
use super::tree::{Doubt, InvocationId, ScopeId, State};
use crate::diagnostics::{Diagnostic, Diagnostics, Reported, nearest};
use crate::driver::is_rust;
use crate::limits::INVOCATION_DEPTH;
use crate::loader::{Loader, RustSide, with_default_extension};
use crate::model::{Binding, ClassId, Import, Model, ModuleId, Resolver};
use crate::source::Span;
use crate::syntax::Name;
use crate::syntax::ast::Path as ClassPath;
use std::path::Path;

impl Scanner {
    /// The checked form of an invocation. `asker` is the use of one of its classes, if any.
    pub(super) fn check(
        &mut self,
        loader: &mut Loader,
        model: &mut Model,
        diagnostics: &mut Diagnostics,
        id: InvocationId,
        asker: Span,
    ) -> Result<ModuleId, Reported> {
        let invocation = &mut self.tree.invocations[id];
        let (span, doubts) = (invocation.span, invocation.doubts.clone());
        match invocation.state {
            State::Checked(module) => return Ok(module),
            State::Failed => return Err(Reported),
            State::Checking => {
                let error = diagnostics.error(
                    asker,
                    "this class comes from an invocation that needs this module first",
                );
                error.note(span, "that invocation is here");
                return Err(error.help("put classes that mention each other in one invocation, and a base class in an invocation apart from its subclasses in C").into());
            }
            State::Parsed(..) if self.open.len() == INVOCATION_DEPTH => {
                let message =
                    format!("more than {INVOCATION_DEPTH} invocations wait for one another");
                return Err(diagnostics
                    .error(asker, message)
                    .help("define classes before their users")
                    .into());
            }
            State::Parsed(..) => {}
        }
        let State::Parsed(syntax, mut errors) =
            std::mem::replace(&mut invocation.state, State::Failed)
        else {
            unreachable!("the other states have returned")
        };
        for doubt in &doubts {
            self.report_doubt(diagnostics, doubt).note(span, "this invocation depends on it");
        }
        if !doubts.is_empty() {
            return Err(Reported);
        }
        diagnostics.all.append(&mut errors.all);
        if let Some(header) = &syntax.header
            && let Some(first) = self.headers.insert(header.text.clone(), header.span)
        {
            let error = diagnostics.error(header.span, format!("two invocations make `{header}`"));
            error.note(first, "the other is here").help("give each its own header");
        }
        self.tree.invocations[id].state = State::Checking;
        self.open.push(id);
        let module = model.add_module(
            *syntax,
            None,
            &mut Surroundings { scanner: self, loader, id },
            diagnostics,
        );
        self.open.pop();
        self.tree.invocations[id].state = State::Checked(module);
        Ok(module)
    }

    pub(super) fn report_doubt<'a>(
        &self,
        diagnostics: &'a mut Diagnostics,
        doubt: &Doubt,
    ) -> &'a mut Diagnostic {
        let setting = &doubt.setting;
        diagnostics.error(doubt.span, format!("cannot tell whether `{setting}` is set")).help(
            match self.build {
                Some(_) => format!("say so in the build script, with `.cfg(\"{setting}\", …)`"),
                None => format!("give `--cfg {setting}` or `--no-cfg {setting}`"),
            },
        )
    }

    /// The class that `path` means in `scope`. An `Err` inside has not been reported yet.
    fn class_at(
        &mut self,
        loader: &mut Loader,
        model: &mut Model,
        diagnostics: &mut Diagnostics,
        scope: ScopeId,
        path: &Name,
    ) -> Result<Result<ClassId, Reported>, Miss> {
        let mut search = Search::new(self, &mut loader.sources);
        let found = search.class(scope, &path.text);
        let Search { doubts, searched, obstacle, .. } = search;
        Ok(match (found, doubts.first()) {
            (Some(Target::BuiltIn(class)), _) => Ok(class),
            (Some(_), Some(doubt)) => {
                let error = self.report_doubt(diagnostics, doubt);
                Err(error.note(path.span, format!("the meaning of `{path}` depends on it")).into())
            }
            (Some(Target::Class(id, name)), None) => {
                self.class_of(loader, model, diagnostics, id, &Name::new(name, path.span))
            }
            (Some(Target::Imported(file, name)), None) => loader
                .load(self, model, diagnostics, &file, path.span)
                .and_then(|module| class_in(model, module, &name)),
            _ => return Err(Miss { searched, obstacle }),
        })
    }

    fn class_of(
        &mut self,
        loader: &mut Loader,
        model: &mut Model,
        diagnostics: &mut Diagnostics,
        id: InvocationId,
        name: &Name,
    ) -> Result<ClassId, Reported> {
        let module = self.check(loader, model, diagnostics, id, name.span)?;
        class_in(model, module, &name.text)
    }

    /// Adds to `error` whatever may explain why a class was not found.
    fn explain_miss(&self, error: &mut Diagnostic, miss: &Miss) {
        const MOST_NOTES: usize = 3;
        let tree = &self.tree;
        let gaps = tree.gaps.iter().filter(|gap| miss.searched.contains(&gap.scope));
        let gaps = gaps.map(|gap| (gap.diagnostic.span, gap.diagnostic.message.clone()));
        let calls = miss.searched.iter().flat_map(|&scope| &tree.scopes[scope].macro_calls);
        let calls = calls.map(|call| {
            (call.span, format!("`{call}!` may define it, but other macros are not expanded"))
        });
        let obstacle = miss.obstacle.iter().map(|why| (Span::Nowhere, why.clone()));
        error.notes.extend(obstacle.chain(gaps).chain(calls).take(MOST_NOTES));
    }
}

/// A class that the module is known to define, unless it had errors.
fn class_in(model: &Model, module: ModuleId, name: &str) -> Result<ClassId, Reported> {
    match model[module].scope.get(name) {
        Some(&Binding::Class(class)) => Ok(class),
        _ => Err(Reported),
    }
}

/// A search that found nothing.
#[derive(Default)]
struct Miss {
    searched: Vec<ScopeId>,
    obstacle: Option<String>,
}

/// What an invocation can see.
struct Surroundings<'a> {
    scanner: &'a mut Scanner,
    loader: &'a mut Loader,
    id: InvocationId,
}

impl Resolver for Surroundings<'_> {
    fn import(
        &mut self,
        model: &mut Model,
        diagnostics: &mut Diagnostics,
        name: &Name,
    ) -> Result<Import, Reported> {
        let Surroundings { scanner, loader, id } = self;
        if is_rust(Path::new(&name.text)) {
            return Ok(Import::Unread);
        }
        let invocation = &scanner.tree.invocations[*id];
        let file = with_default_extension(Path::new(&name.text));
        let package = scanner.tree.crate_of(invocation.scope).package.as_ref();
        let is_beside = invocation.directory.join(&file).is_file();
        let directory = package.filter(|folder| !is_beside && folder.join(&file).is_file());
        let path = loader.find(diagnostics, directory.unwrap_or(&invocation.directory), name)?;
        Ok(Import::Modules(vec![loader.load(*scanner, model, diagnostics, &path, name.span)?]))
    }

    fn outside_class(
        &mut self,
        model: &mut Model,
        diagnostics: &mut Diagnostics,
        path: &ClassPath,
    ) -> Result<ClassId, Reported> {
        let (scanner, name) = (&mut *self.scanner, &path.name);
        let scope = scanner.tree.invocations[self.id].scope;
        scanner.class_at(self.loader, model, diagnostics, scope, name).unwrap_or_else(|miss| {
            let error = diagnostics
                .error(name.span, format!("cannot find the `sod_class!` that defines `{name}`"));
            scanner.explain_miss(error, &miss);
            let last = name.text.rsplit("::").next().unwrap_or_default();
            let known = || scanner.tree.invocations.iter().flat_map(|each| &each.classes);
            if let Some(namesake) = known().find(|each| each.text == last) {
                error
                    .note(namesake.span, "a class of that name is here")
                    .help("bring it into scope with `use`");
            } else if let Some(meant) = nearest(last, known().map(|each| &*each.text)) {
                error.help(format!("did you mean `{meant}`?"));
            }
            Err(Reported)
        })
    }
}

impl RustSide for Scanner {
    fn import(
        &mut self,
        loader: &mut Loader,
        _: &mut Model,
        diagnostics: &mut Diagnostics,
        directory: &Path,
        name: &Name,
    ) -> Result<Import, Reported> {
        let path = loader.find(diagnostics, directory, name)?;
        let scope = self.module_in(&mut loader.sources, &path);
        if !self.imported.contains(&scope) {
            self.imported.push(scope);
        }
        Ok(Import::Unread)
    }

    fn outside_class(
        &mut self,
        loader: &mut Loader,
        model: &mut Model,
        diagnostics: &mut Diagnostics,
        path: &ClassPath,
    ) -> Result<ClassId, Reported> {
        let (name, tree) = (&path.name, &self.tree);
        let visible: Vec<InvocationId> =
            self.imported.iter().flat_map(|&scope| tree.invocations_in(scope)).collect();
        let exports = |&id: &InvocationId| {
            tree.invocations[id].is_exported && tree.invocations[id].classes.contains(name)
        };
        if let Some(id) = visible.iter().copied().find(exports) {
            return self.class_of(loader, model, diagnostics, id, name);
        }
        let classes = || visible.iter().flat_map(|&id| &self.tree.invocations[id].classes);
        let mut private = classes().find(|&each| each == name).map(|each| each.span);
        let meant = nearest(&name.text, classes().map(|each| &*each.text)).map(String::from);
        // The imported file may `use` it from another crate.
        let mut miss = Miss::default();
        for scope in if private.is_none() { self.imported.clone() } else { Vec::new() } {
            match self.class_at(loader, model, diagnostics, scope, name) {
                Ok(Ok(class)) if !model[class].is_exported() => {
                    private = Some(model[class].name.span)
                }
                Ok(found) => return found,
                Err(_) => {
                    let inside = (0..self.tree.scopes.len())
                        .filter(|&each| self.tree.is_inside(each, scope));
                    miss.searched.extend(inside);
                }
            }
        }
        if let Some(place) = private {
            let error =
                diagnostics.error(name.span, format!("class `{name}` is not exported to C"));
            error.note(place, "it is defined here");
            return Err(error
                .help("put `#![sod(header = \"name.h\")]` at the top of its invocation")
                .into());
        }
        let error = diagnostics.error(name.span, format!("unknown class or type name `{name}`"));
        self.explain_miss(error, &miss);
        error.help(match meant {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!(
                "define the class, export it from Rust, or declare a C type with `typename {name};`"
            ),
        });
        Err(Reported)
    }
}
