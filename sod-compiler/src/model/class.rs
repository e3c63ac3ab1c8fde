//! A checked class and its items.
//!
//! A class that is known only by its description has no [`Code`], spans or attributes. Whatever a
//! subclass must know about a fragment is therefore worked out here and kept beside it.

use super::{
    ClassId, Instantiation, KeywordRef, MessageRef, ModuleId, Qualities, Record, SlotRef, Type,
};
use crate::source::Span;
use crate::syntax::ast::{Attributes, Generics, Receiver};
use crate::syntax::{Code, Host, Name, NextCalls, Usage, words};
use std::collections::BTreeMap;

#[derive(Debug, Default)]
pub struct Class {
    pub name: Name,
    pub nick: Name,
    pub attributes: Attributes,
    pub generics: Generics,
    /// The braces around its items.
    pub braces: Span,
    pub host: Host,
    /// None if it is known only by its description.
    pub module: Option<ModuleId>,
    /// The header that declares it, if C can see it.
    pub header: Option<String>,

    pub supers: Vec<ClassId>,
    /// Where each of `supers` is written.
    pub super_spans: Vec<Span>,
    /// How it names those that are generic. A description does not keep this.
    pub super_arguments: BTreeMap<ClassId, Instantiation>,
    /// The precedence list, this class first.
    pub cpl: Vec<ClassId>,
    pub link: Option<ClassId>,
    /// Its own chain, from the head to this class.
    pub chain: Vec<ClassId>,
    /// The tail of each chain, in layout order, so this class first.
    pub chains: Vec<ClassId>,
    pub metaclass: ClassId,
    /// It or a superclass says `#[sod(send)]`.
    pub send: bool,
    pub sync: bool,
    pub qualities: Qualities,
    /// Its own `#[sod(error = …)]`. A description does not keep it.
    pub error_type: Option<Type>,

    pub slots: Vec<Slot>,
    /// Those with an expression, class initializers included.
    pub initializers: Vec<Initializer>,
    /// Every initarg, and every keyword of its messages and methods, in source order.
    pub keywords: Vec<Keyword>,
    pub messages: Vec<Message>,
    pub methods: Vec<Method>,
    pub functions: Vec<Function>,
    pub init_fragments: Fragments,
    pub teardown_fragments: Fragments,

    /// Like-named keywords that first meet here, whose Rust types rustc has to compare.
    pub meeting_keywords: Vec<(KeywordRef, KeywordRef)>,
    /// Keywords that first get a second reader here, so that their Rust types must be `Clone`.
    pub shared_keywords: Vec<KeywordRef>,
    /// An error took away one of its items, so a name that seems to be missing may not be.
    pub damaged: bool,
    /// The text of those items, if it is known.
    pub lost_text: Option<String>,
    /// An error took away one of its superclasses, or of theirs.
    pub incomplete: bool,
    pub record: Option<Record>,
    /// The salt of the invocation that described it.
    pub origin: String,
}

impl Class {
    /// Whether an error may have taken away a slot or a message of this name.
    pub(super) fn may_have_lost(&self, name: &str) -> bool {
        let mentions = |text: &String| words(text).any(|word| word == name);
        self.damaged && self.lost_text.as_ref().is_none_or(mentions)
    }

    /// Whether C may send its messages and subclass it.
    pub fn is_exported(&self) -> bool {
        self.header.is_some()
    }
}

#[derive(Debug, Default)]
pub struct Slot {
    pub name: Name,
    pub attributes: Attributes,
    /// No visibility narrows it.
    pub is_public: bool,
    pub ty: Type,
    /// Derives leave it out.
    pub is_skipped: bool,
}

/// A function or a constant that is Rust's own.
#[derive(Debug, Default)]
pub struct Function {
    pub name: Name,
    pub attributes: Attributes,
    pub is_public: bool,
    /// Subclasses inherit it.
    pub is_final: bool,
    /// For a `final` one, how many follow the receiver.
    pub parameters: usize,
    pub signature: Option<proc_macro2::TokenStream>,
    pub code: Option<Code>,
}

#[derive(Debug, Default)]
pub struct Initializer {
    pub slot: SlotRef,
    /// It sets a slot of the class object.
    pub of_class: bool,
    /// The slot's name, as this item writes it.
    pub span: Span,
    pub attributes: Attributes,
    pub code: Option<Code>,
    /// The code, shortened for documentation.
    pub shown: String,
    pub mentions_me: bool,
    pub initargs: Vec<Mention>,
    /// Its text, if it names nothing and so means the same in any scope.
    pub literal: Option<String>,
}

/// All of a class's `init` fragments, or all of its `teardown` fragments.
#[derive(Debug, Default)]
pub struct Fragments {
    pub present: bool,
    pub blocks: Vec<(Attributes, Code)>,
    pub initargs: Vec<Mention>,
}

/// An initarg that an initializer or a fragment looks at.
#[derive(Clone, Debug, Default)]
pub struct Mention {
    /// Any one of its declarations.
    pub keyword: KeywordRef,
    /// Otherwise only its `suppliedp` flag is wanted.
    pub reads_value: bool,
    /// The code names `suppliedp`.
    pub tests_flags: bool,
}

#[derive(Debug, Default)]
pub struct Keyword {
    pub name: Name,
    pub attributes: Attributes,
    pub kind: KeywordKind,
    pub ty: Type,
    pub has_default: bool,
    pub default: Option<Code>,
    /// The default, shortened for documentation.
    pub shown_default: String,
    /// For a method's keyword, an earlier declaration whose Rust type is the one that it is read as.
    pub redeclares: Option<KeywordRef>,
    /// `#[sod(required)]`.
    pub is_required: bool,
    /// It is a `&mut` for `init`, which each reader borrows afresh.
    pub is_reborrowed: bool,
    pub mutable: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum KeywordKind {
    #[default]
    UserInitarg,
    SlotInitarg(SlotRef),
    OfMessage,
    /// `read` unless the method's body is known never to mention it.
    OfMethod {
        read: bool,
    },
}

impl Keyword {
    pub fn is_initarg(&self) -> bool {
        matches!(self.kind, KeywordKind::UserInitarg | KeywordKind::SlotInitarg(_))
    }
}

#[derive(Debug, Default)]
pub struct Message {
    pub name: Name,
    pub attributes: Attributes,
    pub signature: Signature,
    /// No visibility narrows it.
    pub is_public: bool,
    /// It is `pub(crate)`.
    pub is_crate_wide: bool,
    pub readonly: bool,
    /// Rust needs `unsafe` to send it.
    pub is_unsafe: bool,
    pub is_async: bool,
    /// Its result visibly borrows from a `&mut self`.
    pub lends_receiver: bool,
    pub combination: Combination,
    /// `most_specific = last`.
    pub reversed: bool,
}

impl Message {
    /// What its primary methods return.
    pub fn method_result(&self) -> &Type {
        match &self.combination {
            Combination::Custom(custom) => custom.methty.as_ref().unwrap_or(&self.signature.result),
            _ => &self.signature.result,
        }
    }

    /// Whether a method in this role has a `next_method`.
    pub fn delegates(&self, role: Role) -> bool {
        role == Role::Around || (role == Role::Primary && self.combination.is_standard())
    }
}

#[derive(Clone, Debug, Default)]
pub struct Signature {
    /// Only Rust's spelling has one.
    pub receiver: Option<Receiver>,
    pub lifetimes: Option<Code>,
    /// The positional parameters, without a method's final `va_list`.
    pub params: Vec<Param>,
    pub tail: Tail,
    pub result: Type,
}

#[derive(Clone, Debug, Default)]
pub struct Param {
    pub name: Option<Name>,
    pub ty: Type,
    pub mutable: bool,
    /// If it is more than a name.
    pub pattern: Option<Code>,
    pub attributes: Attributes,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Tail {
    #[default]
    Fixed,
    Varargs,
    Keywords(Vec<KeywordRef>),
}

impl Signature {
    pub fn keywords(&self) -> &[KeywordRef] {
        if let Tail::Keywords(keywords) = &self.tail { keywords } else { &[] }
    }

    pub fn takes_keywords(&self) -> bool {
        matches!(self.tail, Tail::Keywords(_))
    }
}

#[derive(Debug, Default)]
pub enum Combination {
    #[default]
    Standard,
    Progn,
    Sum,
    Product,
    Min,
    Max,
    And,
    Or,
    Custom(Box<Custom>),
}

impl Combination {
    /// The values of the `combination` property.
    pub const NAMES: [&str; 8] = ["progn", "sum", "product", "min", "max", "and", "or", "custom"];

    pub fn named(name: &str) -> Option<Combination> {
        use Combination::{And, Custom, Max, Min, Or, Product, Progn, Sum};
        [Progn, Sum, Product, Min, Max, And, Or, Custom(Box::default())]
            .into_iter()
            .find(|each| each.name() == name)
    }

    pub fn name(&self) -> &'static str {
        match self {
            Combination::Standard => "standard",
            Combination::Progn => "progn",
            Combination::Sum => "sum",
            Combination::Product => "product",
            Combination::Min => "min",
            Combination::Max => "max",
            Combination::And => "and",
            Combination::Or => "or",
            Combination::Custom(custom) if custom.is_function => "function",
            Combination::Custom(_) => "custom",
        }
    }

    pub fn is_standard(&self) -> bool {
        matches!(self, Combination::Standard)
    }

    /// Whether it has a result when no primary method applies.
    pub fn works_when_empty(&self) -> bool {
        match self {
            Combination::Standard | Combination::Min | Combination::Max => false,
            Combination::Custom(custom) => custom.has_empty,
            _ => true,
        }
    }
}

/// A combination that the message's class spells out, in fragments or as a function of an iterator.
#[derive(Debug, Default)]
pub struct Custom {
    pub is_function: bool,
    pub function: Option<Code>,
    pub retvar: Option<Name>,
    pub valvar: Option<Name>,
    pub count: Option<Name>,
    pub methty: Option<Type>,
    pub decls: Option<Code>,
    pub before: Option<Code>,
    pub first: Option<Code>,
    pub each: Option<Code>,
    pub after: Option<Code>,
    pub empty: Option<Code>,
    pub has_empty: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Primary,
    Before,
    After,
    Around,
}

impl Role {
    pub const ALL: [Role; 4] = [Role::Primary, Role::Before, Role::After, Role::Around];

    pub fn name(self) -> &'static str {
        match self {
            Role::Primary => "primary",
            Role::Before => "before",
            Role::After => "after",
            Role::Around => "around",
        }
    }

    /// Before and after methods run for their effects, and return nothing.
    pub fn is_daemon(self) -> bool {
        matches!(self, Role::Before | Role::After)
    }
}

#[derive(Debug, Default)]
pub struct Method {
    pub message: MessageRef,
    pub role: Role,
    /// The message's name, as this item writes it.
    pub span: Span,
    pub attributes: Attributes,
    /// A description keeps only the tail.
    pub signature: Signature,
    /// The last parameter of a method on a varargs message.
    pub va_list: Option<Param>,
    /// None if it is `extern`, or known only by its description.
    pub body: Option<Code>,
    /// Its body is `extern`.
    pub is_extern: bool,
    /// It is the body of the item that declares its message.
    pub is_with_message: bool,
    /// Declared `unsafe fn`.
    pub is_unsafe: bool,
    /// What a Rust body mentions. A description does not keep it.
    pub usage: Usage,
    pub next_calls: NextCalls,
}

impl Method {
    /// It has a next method, and is not known to leave it alone.
    pub fn may_call_next(&self) -> bool {
        self.next_calls != NextCalls::Never
    }
}
