//! A C file in the making, and how its classes come to share functions.
//!
//! Generated functions find other chains through the vtable where they can, and so name no particular
//! subclass. Any that would repeat the text of an earlier one is simply that one.

use super::signature::{ME, Signature};
use super::text;
use crate::model::{ClassId, MessageRef, Model};
use crate::source::Sources;
use crate::symbols;
use crate::syntax::Code;
use std::collections::{HashMap, HashSet};

/// Stands for a definition's own name within its text.
pub const OWN_NAME: &str = "sod__own_name";

pub struct Unit<'a> {
    pub model: &'a Model,
    sources: &'a Sources,
    pub text: String,
    /// The class being defined.
    pub class: ClassId,
    /// From the text of a definition to its name.
    shared: HashMap<String, String>,
    declared: HashSet<String>,
    pub vtable_cache: super::vtables::Cache,
}

impl<'a> Unit<'a> {
    pub fn new(model: &'a Model, sources: &'a Sources) -> Self {
        Unit {
            model,
            sources,
            text: String::new(),
            class: ClassId::default(),
            shared: HashMap::new(),
            declared: HashSet::new(),
            vtable_cache: Default::default(),
        }
    }

    pub fn define_class(&mut self, class: ClassId) {
        self.class = class;
        self.text.push_str(&text::heading(&self.model[class].name.text));
        let stamps = symbols::stamps(self.model, class);
        if !stamps.is_empty() {
            self.text.push('\n');
            stamps.iter().for_each(|stamp| put!(self.text, "const char {stamp} = 0;"));
            self.model.methods(class).for_each(|method| self.direct_method(method));
            self.parts();
        }
        self.vtables();
        self.class_object();
    }

    pub fn fragment(&self, code: &Code) -> String {
        text::fragment(self.sources, code)
    }

    /// A private name for something of this class's that serves `message`.
    pub fn private_name(&self, kind: &str, message: MessageRef) -> String {
        let model = self.model;
        format!(
            "{}__{kind}_{}__{}",
            model[self.class].name, model[message.class].nick, model[message].name
        )
    }

    /// Writes `definition` under `name`, unless it has been written already, and gives its name.
    pub fn share(&mut self, name: String, definition: String) -> String {
        let text = &mut self.text;
        let write = |definition: &String| {
            text.push('\n');
            text.push_str(&definition.replace(OWN_NAME, &name));
            name
        };
        self.shared.entry(definition).or_insert_with_key(write).clone()
    }

    pub fn private_function(&mut self, name: String, signature: &Signature, body: &str) -> String {
        self.share(name, format!("static {}", function(signature, OWN_NAME, body)))
    }

    /// Defines a part, which no header declares.
    pub fn public_function(&mut self, name: &str, signature: &Signature, body: &str) {
        self.declare(name, signature);
        self.text.push_str(&function(signature, name, body));
    }

    pub fn declare(&mut self, name: &str, signature: &Signature) {
        if self.declared.insert(name.into()) {
            put!(self.text, "\n{};", signature.declare(name));
        }
    }

    /// The receiver, which is a `from` within an instance of the class being defined, as a `to`.
    pub fn convert(&self, from: ClassId, to: ClassId) -> String {
        let model = self.model;
        let (target, head) = (&model[to].name, model.head(to));
        if from == to {
            ME.into()
        } else if head == model.head(from) {
            format!("({target} *){ME}")
        } else if model.inherits(from, head) {
            format!("({target} *)SOD_XCHAIN({}, {ME})", model[head].nick)
        } else {
            let (class, from) = (&model[self.class].name, &model[model.head(from)].nick);
            format!("({target} *)&SOD_ILAYOUT({class}, {from}, {ME})->{}", model[head].nick)
        }
    }
}

/// A definition, which keeps compilers quiet about the parameters that `body` leaves alone. The
/// user's text is not trusted to use a name just because it holds one.
pub fn function(signature: &Signature, name: &str, body: &str) -> String {
    let has_fragment = body.contains("#line");
    let names = signature.params.iter().map(|(name, _)| name);
    let unused = names.filter(|name| !name.is_empty() && (has_fragment || !body.contains(*name)));
    let ignored: String = unused.map(|name| format!("  SOD__IGNORE({name});\n")).collect();
    let head = signature.declare(name);
    if ignored.is_empty() || body.is_empty() || body.starts_with("  return") {
        format!("{head}\n{{\n{ignored}{body}}}\n")
    } else {
        format!("{head}\n{{\n{ignored}  {{\n{body}  }}\n}}\n")
    }
}

/// The most specific of `classes`, which is the best place from which to reach the others.
pub fn anchor(classes: impl IntoIterator<Item = ClassId>) -> ClassId {
    classes.into_iter().max().unwrap_or_default()
}
