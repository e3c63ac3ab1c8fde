//! Resolves the names in a type, and finds its counterpart in the other language.

use super::Checker;
use crate::diagnostics::nearest;
use crate::model::{Binding, Type};
use crate::syntax::ast::{self, Form, Path, Spelling};
use crate::syntax::{CKind, CType, Function, Name, predefined_type_names};

/// Where a type stands, which decides what C can make of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Slot,
    Keyword,
    Signature,
    /// Behind a pointer or in an array.
    Inner,
}

impl Checker<'_> {
    pub(super) fn lower_type(&mut self, syntax: ast::Type, position: Position) -> Type {
        let ast::Type { mut spelling, alignments, span } = syntax;
        let mut ty = Type { span, ..Type::default() };
        match &mut spelling {
            Spelling::C(written) => {
                ty.text = written.declare("");
                let (mut c, mut has_c) = (written.clone(), true);
                c.visit_mut(&mut |part| has_c &= self.resolve_c(part, span));
                written.visit_mut(&mut |part| {
                    if let CKind::Named(name) = &part.kind
                        && self.class_name(name).is_some()
                    {
                        part.kind = CKind::Class(name.clone());
                    } else if let CKind::Array(element, bound) = &part.kind
                        && self.in_rust()
                        && bound.text.trim().is_empty()
                    {
                        // It has been refused, and rustc would only add noise.
                        *part = element.clone().pointer();
                    }
                });
                self.check_class_by_value(written, span);
                ty.c = has_c.then_some(c);
            }
            Spelling::Rust(rust) => {
                self.check_lifetimes(&mut rust.code, position);
                ty.text = rust.code.text.split_whitespace().collect::<Vec<_>>().join(" ");
                ty.c = self.c_view(&rust.form, position, &mut ty);
            }
        }
        for alignment in &alignments {
            let is_literal = alignment.text.trim().parse::<u32>().is_ok_and(u32::is_power_of_two);
            if position != Position::Slot {
                self.error(alignment.span, "only a slot can have an alignment")
                    .help("remove `alignas`");
            } else if self.in_rust() && !is_literal {
                self.error(
                    alignment.span,
                    "in Rust, an alignment must be a power of two, written in decimal",
                )
                .help("or give the slot a `#[repr(align(…))]` type");
            } else {
                ty.alignments.push(alignment.clone());
            }
        }
        Type { spelling: Some(spelling), ..ty }
    }

    /// Resolves one level of a type in Sod's spelling, and says whether C knows it.
    fn resolve_c(&mut self, part: &mut CType, span: crate::source::Span) -> bool {
        let lacks_rust = match &part.kind {
            CKind::Basic(name) => Type::rust_name(name).is_none(),
            CKind::Named(name) => {
                predefined_type_names().contains(&&*name.text)
                    && Type::rust_name(&name.text).is_none()
            }
            CKind::Atomic(_) => true,
            CKind::Array(_, bound) => bound.text.trim().is_empty(),
            _ => false,
        };
        if self.in_rust() && (lacks_rust || part.qualifiers.atomic) {
            let is_atomic = part.qualifiers.atomic || matches!(part.kind, CKind::Atomic(_));
            let help = match &part.kind {
                _ if is_atomic => "use a type of `core::sync::atomic`",
                CKind::Array(..) => "give the array a length, or use a pointer",
                _ => "use `double`, an integer of exact width, or a `#[repr(C)]` struct",
            };
            self.error(span, format!("Rust has no type for `{}`", part.declare(""))).help(help);
        }
        let CKind::Named(name) = &part.kind else { return !matches!(part.kind, CKind::Rust(_)) };
        if self.is_type_name(name) {
            return true;
        } else if self.module.open_scope && !self.in_rust() && self.class_name(name).is_none() {
            self.look_up(name);
        }
        if let Some(class) = self.c_class_name(name) {
            part.kind = CKind::Class(class);
        } else if self.in_rust() {
            let Some(primitive) = Type::c_for(&name.text) else { return false };
            part.kind = primitive.kind;
        } else if !self.module.damaged && !self.unresolved {
            let known = self
                .module
                .scope
                .keys()
                .map(String::as_str)
                .chain(predefined_type_names().iter().copied());
            let help = match nearest(
                &name.text,
                known.chain(["int", "void", "char", "long", "unsigned", "double", "initarg"]),
            ) {
                _ if self.defined_here.contains_key(&name.text) => {
                    format!("announce the class above with `class {name};`")
                }
                Some(meant) => {
                    format!("did you mean `{meant}`? If not, declare it with `typename {name};`")
                }
                None => format!(
                    "declare it with `typename {name};`, or with `class {name};` if it is a class"
                ),
            };
            self.error(name.span, format!("unknown type name `{name}`")).help(help);
            if !self.defined_here.contains_key(&name.text) {
                self.module.scope.entry(name.text.clone()).or_insert(Binding::Typename(name.span));
            }
        }
        true
    }

    /// An instance can only live behind a pointer in Rust, where its type is unsized.
    fn check_class_by_value(&mut self, mut ty: &CType, span: crate::source::Span) {
        while let CKind::Array(element, _) = &ty.kind {
            ty = element;
        }
        if let CKind::Class(name) = &ty.kind
            && self.in_rust()
        {
            self.error(span, format!("class `{name}` cannot be held by value"))
                .help(format!("write `{name} *`, or use `Obj<{name}>` to own one"));
        }
    }

    fn is_type_name(&self, name: &Name) -> bool {
        matches!(self.module.scope.get(&name.text), Some(Binding::Typename(_)))
            || predefined_type_names().contains(&&*name.text)
    }

    /// The own name of the class that `name` is known to mean.
    fn class_name(&self, name: &Name) -> Option<Name> {
        let own_name =
            |class: crate::model::ClassId| Name::new(&self.model[class].name.text, name.span);
        match self.module.scope.get(&name.text) {
            Some(&Binding::Class(class)) => Some(own_name(class)),
            Some(Binding::Forward(_) | Binding::Unavailable) => Some(name.clone()),
            Some(_) => None,
            None if !self.in_rust() => None,
            None if name.text == "Self" => Some(own_name(self.class)),
            None if self.defined_here.contains_key(&name.text) => Some(name.clone()),
            None => self
                .own()
                .cpl
                .iter()
                .find(|&&each| self.model[each].name == *name)
                .map(|&each| own_name(each)),
        }
    }

    /// Like `class_name`, and sees to it that a generated header includes the class's own.
    fn c_class_name(&mut self, name: &Name) -> Option<Name> {
        if self.exports_rust() && !self.defined_here.contains_key(&name.text) {
            match self.module.scope.get(&name.text) {
                Some(Binding::Forward(_)) => self.look_up(name),
                Some(&Binding::Class(class)) => self.include_header_of(class),
                _ => {}
            }
        }
        match self.module.scope.get(&name.text) {
            Some(&Binding::Class(class))
                if self.exports_rust() && !self.model[class].is_exported() =>
            {
                None
            }
            _ => self.class_name(name),
        }
    }

    fn look_up(&mut self, name: &Name) {
        self.unresolved |=
            self.find_class(&Path { name: name.clone(), tokens: None }, "class").is_err();
    }

    /// The class inside a `Ptr` or an `Obj`, which must be one.
    fn pointed_class(&mut self, form: &Form) -> Option<CType> {
        let Form::Path(name, _) = form else { return None };
        if self.is_type_name(name) {
            return Some(CType::from(CKind::Named(name.clone())).pointer());
        } else if self.exports_rust() && self.class_name(name).is_none() {
            self.look_up(name);
        }
        let class = self
            .c_class_name(name)
            .or_else(|| (!self.exports_rust() || self.unresolved).then(|| name.clone()))?;
        Some(CType::from(CKind::Class(class)).pointer())
    }

    /// Notes in `whole` how a value of the type has to be handled.
    fn c_view(&mut self, form: &Form, position: Position, whole: &mut Type) -> Option<CType> {
        let is_outermost = position != Position::Inner;
        match form {
            Form::Unit => Some(CType::basic("void")).filter(|_| position == Position::Signature),
            Form::Pointer { mutable, target } => {
                Some(self.pointee(target, whole)?.constant(!mutable).pointer())
            }
            Form::Reference { mutable, target } if position == Position::Signature => {
                if let Form::Path(name, _) = &**target
                    && let Some(class) = self.c_class_name(name)
                {
                    whole.thin = self.exports_rust();
                    return Some(CType::from(CKind::Class(class)).constant(!mutable).pointer());
                }
                Some(self.pointee(target, whole)?.constant(!mutable).pointer())
            }
            Form::Array(element, length)
                if matches!(position, Position::Slot | Position::Inner) =>
            {
                let digits = length.text.trim_end_matches("usize").replace('_', "");
                let text = digits.parse::<usize>().ok().filter(|&length| length > 0)?.to_string();
                let bound = crate::syntax::Code { text, span: length.span, tokens: None };
                Some(
                    CKind::Array(Box::new(self.c_view(element, Position::Inner, whole)?), bound)
                        .into(),
                )
            }
            Form::CFunction(params, result) => {
                let mut part = |form| self.c_view(form, Position::Inner, whole);
                let params = params.iter().map(&mut part).collect::<Option<_>>()?;
                let result =
                    if **result == Form::Unit { CType::basic("void") } else { part(result)? };
                let function = CType::from(CKind::Function(Box::new(Function {
                    result,
                    params,
                    variadic: false,
                })));
                // Without `Option` it cannot be null, so C's zero is no value for it.
                whole.owning |= is_outermost;
                Some(function.pointer())
            }
            Form::Path(name, arguments) => match (name.text.as_str(), arguments.as_slice()) {
                ("c_void", []) => None,
                (_, []) if self.is_type_name(name) => Some(CKind::Named(name.clone()).into()),
                (primitive, []) => Type::c_for(primitive),
                ("Ptr", [class]) => self.pointed_class(class),
                ("Obj", [class]) if is_outermost => {
                    whole.owning = true;
                    self.pointed_class(class)
                }
                ("Box", [_]) if is_outermost => {
                    whole.owning = true;
                    Some(CType::basic("void").pointer())
                }
                ("Option", [function @ Form::CFunction(..)]) => {
                    self.c_view(function, Position::Inner, whole)
                }
                ("Option", [owner @ Form::Path(name, _)])
                    if matches!(name.text.as_str(), "Box" | "Obj") =>
                {
                    self.c_view(owner, position, whole)
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn pointee(&mut self, target: &Form, whole: &mut Type) -> Option<CType> {
        match target {
            Form::Path(name, _) if name.text == "c_void" => Some(CType::basic("void")),
            _ => self.c_view(target, Position::Inner, whole),
        }
    }
}
