//! Types in Rust's spelling.

use super::Emitter;
use super::output::{commas, identifier};
use crate::model::{ClassId, Type};
use crate::source::Span;
use crate::syntax::ast::{Form, Spelling};
use crate::syntax::{CKind, CType, Code, Name, predefined_type_names};
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, TokenStream, TokenTree};

impl Emitter<'_> {
    /// The type as `class` wrote it, fit to stand outside an `impl` of that class.
    pub(super) fn ty(&self, class: ClassId, ty: &Type) -> String {
        self.ty_with_lifetime(class, ty, None)
    }

    /// The same, with `lifetime` (which has no apostrophe) for each that is elided.
    pub(super) fn ty_with_lifetime(
        &self,
        class: ClassId,
        ty: &Type,
        lifetime: Option<&str>,
    ) -> String {
        match &ty.spelling {
            Some(Spelling::C(c)) if c.is_void() => "()".into(),
            Some(Spelling::C(c)) => self.c_type(class, c, ty.span),
            // Such a name cannot be wrong, so it needs no span, and text is quicker.
            Some(Spelling::Rust(rust)) if is_primitive(&rust.code.text) => rust.code.text.clone(),
            Some(Spelling::Rust(rust)) => self.rust_type(class, &rust.code, lifetime),
            None => unreachable!("only a class's own types are written out"),
        }
    }

    /// A parameter's type. C passes an array or a function as a pointer.
    pub(super) fn parameter_type(&self, class: ClassId, ty: &Type) -> String {
        match &ty.spelling {
            Some(Spelling::C(CType { kind: CKind::Array(element, _), .. })) => {
                self.c_type(class, &element.clone().pointer(), ty.span)
            }
            Some(Spelling::C(c @ CType { kind: CKind::Function(_), .. })) => {
                self.c_type(class, &c.clone().pointer(), ty.span)
            }
            _ => self.ty(class, ty),
        }
    }

    fn rust_type(&self, class: ClassId, code: &Code, lifetime: Option<&str>) -> String {
        let lifetime = lifetime.filter(|_| may_elide(&code.text));
        match &code.tokens {
            Some(tokens) if lifetime.is_some() || code.text.contains("Self") => self.out.tokens(
                rewrite(tokens.clone(), &identifier(&self.model[class].name.text)[2..], lifetime),
            ),
            _ => self.out.code(code),
        }
    }

    fn c_type(&self, class: ClassId, c: &CType, span: Span) -> String {
        let lacking = || {
            // The checker has refused the like in Rust modules.
            if self.is_imported(class) {
                let mut diagnostics = self.diagnostics.borrow_mut();
                let message = format!("Rust has no type for `{}`", c.declare(""));
                if !diagnostics.all.iter().any(|earlier| earlier.message == message) {
                    diagnostics
                        .error(span, message)
                        .help("give it a name with `typename`, and define that name in Rust too");
                }
            }
            "()".to_owned()
        };
        let predefined = |name: &str| {
            Type::rust_name(name).map_or_else(lacking, |name| format!("__sod::{name}"))
        };
        match &c.kind {
            _ if c.qualifiers.atomic => lacking(),
            CKind::Atomic(_) | CKind::Function(_) => lacking(),
            CKind::Basic(name) => predefined(name),
            CKind::Named(name) if predefined_type_names().contains(&&*name.text) => {
                predefined(&name.text)
            }
            CKind::Class(_) => lacking(),
            CKind::Named(name) | CKind::Tagged(_, name) => self.out.name(name),
            CKind::Rust(rust) => self.rust_type(class, &rust.code, None),
            CKind::Array(element, bound) => match self.array_length(bound) {
                Some(length) => format!("[{}; {length}]", self.c_type(class, element, span)),
                None => lacking(),
            },
            CKind::Pointer(target) => self.c_pointer(class, target, span),
        }
    }

    fn c_pointer(&self, class: ClassId, target: &CType, span: Span) -> String {
        let (keyword, alias) = if target.qualifiers.constant {
            ("const", "ConstPointer")
        } else {
            ("mut", "MutPointer")
        };
        match &target.kind {
            CKind::Class(name) => format!("__sod::Ptr<{}>", self.class_in_type(class, name)),
            CKind::Function(function) => {
                let decayed = |param: &CType| {
                    self.parameter_type(class, &Type { span, ..Type::from_c(param.clone()) })
                };
                let params = commas(function.params.iter().map(decayed))
                    + if function.variadic { "..." } else { "" };
                format!(
                    "__sod::Option<unsafe extern \"C\" fn({params}) -> {}>",
                    decayed(&function.result)
                )
            }
            CKind::Named(name)
                if !predefined_type_names().contains(&&*name.text) && !is_primitive(&name.text) =>
            {
                format!("__sod::{alias}<{}>", self.out.name(name))
            }
            CKind::Rust(_) => format!("__sod::{alias}<{}>", self.c_type(class, target, span)),
            _ => format!("*{keyword} {}", self.c_type(class, target, span)),
        }
    }

    /// A superclass needs no import to be pointed at.
    fn class_in_type(&self, class: ClassId, name: &Name) -> String {
        let model = self.model;
        let bound =
            model[class].module.and_then(|module| match model[module].scope.get(&name.text) {
                Some(crate::model::Binding::Class(bound)) => Some(*bound),
                _ => None,
            });
        let by_name = || {
            model[class]
                .cpl
                .iter()
                .copied()
                .find(|&each| model[each].name == *name || name.text == "Self")
        };
        bound.or_else(by_name).map_or_else(|| self.out.name(name), |found| self.class_path(found))
    }

    fn array_length(&self, bound: &Code) -> Option<String> {
        if bound.tokens.is_some() {
            return (!bound.text.is_empty()).then(|| self.out.code(bound));
        }
        // Decimal numbers, names and arithmetic mean the same in both languages.
        let is_shared = |c: char| c.is_ascii_alphanumeric() || "_+-*() ".contains(c);
        let is_octal =
            |word: &&str| word.len() > 1 && word.starts_with('0') && !word.starts_with("0x");
        let tokens: TokenStream = bound.text.parse().ok()?;
        let is_plain = bound.text.chars().all(is_shared)
            && !bound.free_words().iter().any(is_octal)
            && !tokens.is_empty();
        is_plain.then(|| format!("({}) as __sod::usize", self.out.tokens(tokens)))
    }
}

fn is_primitive(name: &str) -> bool {
    matches!(
        name,
        "bool"
            | "char"
            | "f32"
            | "f64"
            | "i8"
            | "i16"
            | "i32"
            | "i64"
            | "isize"
            | "u8"
            | "u16"
            | "u32"
            | "u64"
            | "usize"
    )
}

pub(super) fn may_elide(text: &str) -> bool {
    text.contains('&') || text.contains("'_")
}

/// How many arrays deep a type is.
pub(super) fn array_depth(ty: &Type) -> usize {
    let (mut depth, mut c) =
        (0, if let Some(Spelling::C(c)) = &ty.spelling { Some(c) } else { ty.c.as_ref() });
    while let Some(CType { kind: CKind::Array(element, _), .. }) = c {
        (depth, c) = (depth + 1, Some(&**element));
    }
    depth.max(ty.text.chars().take_while(|&c| c == '[').count())
}

/// An expression that passes `variable` on, and leaves it usable afterwards.
pub(super) fn duplicate(ty: &Type, variable: &str) -> String {
    match ty.form() {
        Some(Form::Reference { mutable: true, .. }) => format!("&mut *{variable}"),
        Some(Form::Reference { .. }) => variable.into(),
        Some(Form::Path(name, arguments))
            if name.text == "Option"
                && matches!(arguments[..], [Form::Reference { mutable: true, .. }]) =>
        {
            format!("__sod::Option::as_deref_mut(&mut {variable})")
        }
        _ => format!("__sod::Duplicate::duplicate(&{variable})"),
    }
}

/// Puts `class` for `Self`, and `lifetime` for `'_` and after a bare `&`. A function type binds its own.
fn rewrite(tokens: TokenStream, class: &str, lifetime: Option<&str>) -> TokenStream {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    let is_mark = |index: usize, mark: char| matches!(trees.get(index), Some(TokenTree::Punct(punct)) if punct.as_char() == mark);
    let mut result: Vec<TokenTree> = Vec::new();
    // The depth in angle brackets at which the function type that we are in began.
    let (mut depth, mut function_at) = (0, None);
    for (index, tree) in trees.iter().enumerate() {
        let after = |mark| index > 0 && is_mark(index - 1, mark);
        let lifetime = lifetime.filter(|_| function_at.is_none());
        match tree {
            TokenTree::Group(group) => {
                let mut rewritten =
                    Group::new(group.delimiter(), rewrite(group.stream(), class, lifetime));
                rewritten.set_span(group.span());
                result.push(rewritten.into());
            }
            TokenTree::Ident(ident) => {
                let text = ident.to_string();
                let opens_parameters = matches!(trees.get(index + 1), Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis);
                if opens_parameters && (text == "fn" || text.contains("Fn")) {
                    function_at.get_or_insert(depth);
                }
                result.push(match (text.as_str(), lifetime) {
                    ("Self", _) => Ident::new_raw(class, ident.span()).into(),
                    ("_", Some(lifetime)) if after('\'') => {
                        Ident::new(lifetime, ident.span()).into()
                    }
                    _ => tree.clone(),
                });
            }
            TokenTree::Punct(punct) => {
                let closes = punct.as_char() == '>' && !after('-');
                if function_at == Some(depth)
                    && (closes || matches!(punct.as_char(), ',' | '+' | ';'))
                {
                    function_at = None;
                }
                depth += i32::from(punct.as_char() == '<') - i32::from(closes);
                let names_lifetime = is_mark(index + 1, '\'')
                    || matches!(trees.get(index + 1), Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None && group.to_string().starts_with('\''));
                match lifetime.filter(|_| punct.as_char() == '&' && !names_lifetime) {
                    Some(lifetime) => {
                        let [mut ampersand, mut quote] =
                            [Punct::new('&', Spacing::Alone), Punct::new('\'', Spacing::Joint)];
                        ampersand.set_span(punct.span());
                        quote.set_span(punct.span());
                        result.extend([
                            ampersand.into(),
                            quote.into(),
                            Ident::new(lifetime, punct.span()).into(),
                        ]);
                    }
                    None => result.push(tree.clone()),
                }
            }
            TokenTree::Literal(_) => result.push(tree.clone()),
        }
    }
    result.into_iter().collect()
}
