//! Where the user's attributes go.

use super::Emitter;
use crate::model::ClassId;
use crate::syntax::Code;
use crate::syntax::ast::Attributes;

/// For what users see: a class, a slot or a send.
pub(super) const INTERFACE: &[&str] = &["doc", "deprecated", "must_use"];
pub(super) const LINTS: &[&str] = &["allow", "expect", "warn", "deny"];
pub(super) const CODEGEN: &[&str] = &["inline", "cold"];

fn is_named(attribute: &Code, name: &str) -> bool {
    attribute
        .text
        .strip_prefix(name)
        .is_some_and(|rest| !rest.starts_with(|c: char| c.is_alphanumeric() || c == '_'))
}

pub(super) fn has(attributes: &Attributes, name: &str) -> bool {
    attributes.forwarded.iter().any(|attribute| is_named(attribute, name))
}

impl Emitter<'_> {
    /// Those of `attributes` that have one of these names.
    pub(super) fn attributes(&self, attributes: &Attributes, names: &[&str]) -> String {
        let mut text = String::new();
        for attribute in
            attributes.forwarded.iter().filter(|each| names.iter().any(|name| is_named(each, name)))
        {
            // One item becomes several, and the lint will not fire in all of them.
            text += &match attribute.tokens.clone().filter(|_| is_named(attribute, "expect")) {
                Some(tokens) => format!(
                    "#[allow {}]",
                    self.out
                        .tokens(tokens.into_iter().skip(1).collect::<proc_macro2::TokenStream>())
                ),
                None => format!("#[{}]", self.out.code(attribute)),
            };
        }
        text
    }

    /// The lint levels for an item of `class`.
    pub(super) fn lints(&self, class: ClassId, item: &Attributes) -> String {
        self.attributes(&self.model[class].attributes, LINTS) + &self.attributes(item, LINTS)
    }

    pub(super) fn visibility(&self, attributes: &Attributes) -> String {
        attributes.visibility.as_ref().map_or("pub".into(), |visibility| self.out.code(visibility))
    }

    /// Whether its own plumbing would set off a deprecation warning.
    pub(super) fn has_deprecations(&self, class: ClassId) -> bool {
        let class = &self.model[class];
        let slots = class.slots.iter().map(|slot| &slot.attributes);
        let messages = class
            .messages
            .iter()
            .filter(|message| message.signature.takes_keywords())
            .map(|message| &message.attributes);
        slots
            .chain(messages)
            .chain([&class.attributes])
            .any(|attributes| has(attributes, "deprecated"))
    }

    /// A body or an expression of `class`. If it has lost a superclass to an error, rustc would only add noise.
    pub(super) fn user_code(&self, class: ClassId, code: &Code) -> String {
        if self.model[class].incomplete { "{ loop {} }".into() } else { self.out.code(code) }
    }

    /// `let variable = value;` as `code` would see it, if it mentions the variable.
    pub(super) fn bind(&self, code: &Code, variable: &str, value: &str) -> String {
        let binding = |span| {
            format!(
                "#[allow(unused_variables)] let {} = {value};",
                self.out.ident_at(variable, span)
            )
        };
        code.binding_span(variable).map(binding).unwrap_or_default()
    }

    /// Binds `suppliedp`, if `code` mentions it, from each keyword's name and flag.
    pub(super) fn bind_suppliedp(&self, code: &Code, flags: &[(&str, String)]) -> String {
        if flags.is_empty() || !code.text.contains("suppliedp") {
            return String::new();
        }
        let field = |name| super::output::identifier(name);
        let fields: String =
            flags.iter().map(|(name, _)| format!("{}: __sod::bool,", field(name))).collect();
        let values: String =
            flags.iter().map(|(name, value)| format!("{}: {value},", field(name))).collect();
        self.bind(
            code,
            "suppliedp",
            &format!("{{ struct Suppliedp {{ {fields} }} Suppliedp {{ {values} }} }}"),
        )
    }
}
