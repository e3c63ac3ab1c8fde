//! Descriptions: how one invocation of the macro tells another about a class.
//!
//! A description is one line for each class that a subclass must know of, ancestors and metaclasses
//! first. Lines refer to one another by digest, and a class's Rust type carries its digest, so a
//! description cannot be passed off for another type's. Only one version of the macro ever reads
//! what it wrote, so the format is free to change.

use super::{
    Class, ClassId, Combination, Custom, Derive, Fragments, Function as Ordinary, Initializer,
    Keyword, KeywordKind, KeywordRef, Mention, Message, MessageRef, Method, Model, Param,
    Qualities, Role, SOD_CLASS, SOD_OBJECT, Signature, Slot, SlotRef, Tail, Type,
};
use crate::limits::{NESTING, PRECEDENCE_LIST};
use crate::syntax::ast::Generics;
use crate::syntax::{CKind, CType, Code, Function, Host, Name, NextCalls, Qualifiers};
use std::collections::BTreeSet;
use std::fmt::Write;
use std::hash::{DefaultHasher, Hasher};

/// A class's own line.
#[derive(Clone, Debug)]
pub struct Record {
    pub digest: u128,
    pub text: String,
}

impl Record {
    fn new(text: String) -> Record {
        let mut hasher = DefaultHasher::new();
        hasher.write(text.as_bytes());
        let low = hasher.finish();
        hasher.write_u8(0);
        Record { digest: u128::from(hasher.finish()) << 64 | u128::from(low), text }
    }
}

impl Model {
    /// Only for a model with a `salt`.
    pub fn digest(&self, class: ClassId) -> u128 {
        self[class].record.as_ref().map_or(0, |record| record.digest)
    }

    /// For a described class. A salt names its crate after its first space.
    pub fn is_from_this_crate(&self, class: ClassId) -> bool {
        let crate_of = |salt: &str| salt.split_once(' ').map(|(_, name)| name.to_owned());
        self.salt.as_deref().and_then(crate_of) == crate_of(&self[class].origin)
    }

    pub fn describe(&self, class: ClassId) -> String {
        let (mut needed, mut pending) = (BTreeSet::new(), vec![class]);
        while let Some(next) = pending.pop() {
            if next > SOD_CLASS && needed.insert(next) {
                pending.extend(&self[next].supers);
                pending.push(self[next].metaclass);
            }
        }
        let lines = needed.into_iter().filter_map(|each| self[each].record.as_ref());
        lines.map(|record| &*record.text).collect::<Vec<_>>().join("\n")
    }

    /// Adds the classes of a description that are not yet known, and gives the one that it is about.
    pub fn absorb(&mut self, description: &str) -> Option<ClassId> {
        match description {
            "SodObject" => return Some(SOD_OBJECT),
            "SodClass" => return Some(SOD_CLASS),
            _ => {}
        }
        let mut last = None;
        for line in description.lines() {
            let record = Record::new(line.into());
            last = Some(match self.by_digest.get(&record.digest) {
                Some(&known) => known,
                None => self.read_class(record)?,
            });
        }
        last
    }

    pub(super) fn record(&mut self, id: ClassId) {
        let Some(salt) = &self.salt else { return };
        let mut writer = Writer { model: self, class: id, text: String::new() };
        salt.write(&mut writer);
        self[id].write(&mut writer);
        let record = Record::new(writer.text);
        self.by_digest.insert(record.digest, id);
        self.classes[id.0].record = Some(record);
    }

    fn read_class(&mut self, record: Record) -> Option<ClassId> {
        let mut reader = Reader { model: self, words: record.text.split(' '), depth: 0 };
        let origin = String::read(&mut reader)?;
        let class = Class { origin, ..Class::read(&mut reader)? };
        let merged = self.linearize(&class.supers).ok()?;
        let is_sane = (1..PRECEDENCE_LIST).contains(&merged.len())
            && class.link.is_none_or(|link| merged.contains(&link));
        let id = is_sane.then(|| self.push_class(class, merged))?;
        self.by_digest.insert(record.digest, id);
        self.classes[id.0].record = Some(record);
        Some(id)
    }
}

struct Writer<'a> {
    model: &'a Model,
    class: ClassId,
    text: String,
}

impl Writer<'_> {
    fn word(&mut self, word: impl std::fmt::Display) {
        let _ = write!(self.text, "{word} ");
    }
}

struct Reader<'a> {
    model: &'a Model,
    words: std::str::Split<'a, char>,
    depth: usize,
}

trait Described: Sized {
    fn write(&self, writer: &mut Writer<'_>);
    fn read(reader: &mut Reader<'_>) -> Option<Self>;
}

/// The fields listed are kept. The others come back as their defaults.
macro_rules! described_structs {
    ($($name:ident { $($field:ident),* })*) => {$(
        impl Described for $name {
            fn write(&self, writer: &mut Writer<'_>) {
                $(self.$field.write(writer);)*
            }

            #[allow(clippy::needless_update, reason = "some structs list every field")]
            fn read(reader: &mut Reader<'_>) -> Option<Self> {
                Some($name { $($field: Described::read(reader)?,)* ..Default::default() })
            }
        }
    )*};
}

described_structs! {
    Class {
        name, nick, generics, host, header, supers, link, metaclass, send, sync, qualities, functions, slots, initializers, keywords,
        messages, methods, init_fragments, teardown_fragments, damaged, incomplete
    }
    Generics { parameters, predicates }
    Qualities { is_abstract, is_shared, forwards, derives, error }
    Ordinary { name, is_public, is_final, parameters }
    Slot { name, is_public, ty }
    Initializer { slot, of_class, shown, mentions_me, initargs, literal }
    Fragments { present, initargs }
    Mention { keyword, reads_value, tests_flags }
    Keyword { name, kind, ty, has_default, shown_default, redeclares, is_required, is_reborrowed }
    Message { name, signature, is_public, is_crate_wide, readonly, is_unsafe, is_async, lends_receiver, combination, reversed }
    Signature { params, tail, result }
    Param { name, ty }
    Method { message, role, signature, is_extern, next_calls }
    Type { text, alignments, c, owning, thin }
    Name { text }
    Code { text }
    Qualifiers { constant, volatile, restrict, atomic }
    SlotRef { class, index }
    KeywordRef { class, index }
    MessageRef { class, index }
}

/// Each variant is a number and then its fields.
macro_rules! described_enums {
    ($($name:ident $(<$parameter:ident>)? { $($tag:literal => [$($variant:tt)*] $($field:ident)*,)* })*) => {$(
        impl$(<$parameter: Described>)? Described for $name$(<$parameter>)? {
            fn write(&self, writer: &mut Writer<'_>) {
                match self {
                    $($($variant)* => {
                        writer.text.push_str(concat!($tag, " "));
                        $($field.write(writer);)*
                    })*
                }
            }

            fn read(reader: &mut Reader<'_>) -> Option<Self> {
                match reader.words.next()? {
                    $($tag => {
                        $(let $field = Described::read(reader)?;)*
                        Some($($variant)*)
                    })*
                    _ => None,
                }
            }
        }
    )*};
}

described_enums! {
    bool { "0" => [false], "1" => [true], }
    Option<T> { "0" => [None], "1" => [Some(value)] value, }
    Host { "0" => [Host::C], "1" => [Host::Rust], }
    Role { "0" => [Role::Primary], "1" => [Role::Before], "2" => [Role::After], "3" => [Role::Around], }
    Tail { "0" => [Tail::Fixed], "1" => [Tail::Varargs], "2" => [Tail::Keywords(keywords)] keywords, }
    Derive {
        "0" => [Derive::Clone], "1" => [Derive::Debug], "2" => [Derive::PartialEq], "3" => [Derive::Eq], "4" => [Derive::Hash],
    }
    NextCalls {
        "0" => [NextCalls::Never],
        "1" => [NextCalls::Unseen],
        "2" => [NextCalls::AtMostOnce],
        "3" => [NextCalls::Repeatedly],
    }
    KeywordKind {
        "0" => [KeywordKind::UserInitarg],
        "1" => [KeywordKind::SlotInitarg(slot)] slot,
        "2" => [KeywordKind::OfMessage],
        "3" => [KeywordKind::OfMethod { read }] read,
    }
    CKind {
        "0" => [CKind::Basic(name)] name,
        "1" => [CKind::Named(name)] name,
        "2" => [CKind::Class(name)] name,
        "3" => [CKind::Tagged(keyword, tag)] keyword tag,
        "4" => [CKind::Atomic(inner)] inner,
        "5" => [CKind::Pointer(target)] target,
        "6" => [CKind::Array(element, bound)] element bound,
        "7" => [CKind::Function(function)] function,
        "8" => [CKind::Rust(rust)] rust,
    }
}

impl Described for crate::syntax::ast::RustType {
    fn write(&self, writer: &mut Writer<'_>) {
        self.code.write(writer);
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        Some(Self { code: Code::read(reader)?, form: crate::syntax::ast::Form::Other })
    }
}

impl Described for CType {
    fn write(&self, writer: &mut Writer<'_>) {
        (self.qualifiers != Qualifiers::default()).then_some(self.qualifiers).write(writer);
        self.kind.write(writer);
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        let qualifiers = Option::read(reader)?.unwrap_or_default();
        Some(CType { qualifiers, kind: CKind::read(reader)? })
    }
}

impl Described for Function {
    fn write(&self, writer: &mut Writer<'_>) {
        self.result.write(writer);
        self.params.write(writer);
        self.variadic.write(writer);
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        Some(Function {
            result: CType::read(reader)?,
            params: Vec::read(reader)?,
            variadic: bool::read(reader)?,
        })
    }
}

impl Described for Combination {
    fn write(&self, writer: &mut Writer<'_>) {
        writer.word(self.name());
        if let Combination::Custom(custom) = self {
            custom.methty.write(writer);
            custom.has_empty.write(writer);
        }
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        let name = reader.words.next()?;
        let mut combination = match name {
            "standard" => Combination::Standard,
            "function" => {
                Combination::Custom(Box::new(Custom { is_function: true, ..Custom::default() }))
            }
            _ => Combination::named(name)?,
        };
        if let Combination::Custom(custom) = &mut combination {
            (custom.methty, custom.has_empty) = (Option::read(reader)?, bool::read(reader)?);
        }
        Some(combination)
    }
}

impl Described for ClassId {
    fn write(&self, writer: &mut Writer<'_>) {
        let digest = writer.model.digest(*self);
        if *self == writer.class {
            writer.word("me")
        } else {
            writer.word(format_args!("{digest:x}"))
        }
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        match reader.words.next()? {
            "me" => Some(ClassId(reader.model.classes.len())),
            "0" => Some(SOD_OBJECT),
            "1" => Some(SOD_CLASS),
            digest => reader.model.by_digest.get(&u128::from_str_radix(digest, 16).ok()?).copied(),
        }
    }
}

impl Described for usize {
    fn write(&self, writer: &mut Writer<'_>) {
        writer.word(self);
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        reader.words.next()?.parse().ok()
    }
}

/// One word, with nothing in it that a Rust string literal would have to escape.
impl Described for String {
    fn write(&self, writer: &mut Writer<'_>) {
        for c in self.chars() {
            if c.is_ascii_graphic() && !matches!(c, '%' | '"' | '\\') {
                writer.text.push(c);
            } else {
                let _ = write!(writer.text, "%{:x}%", c as u32);
            }
        }
        writer.text.push(' ');
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        let mut text = String::new();
        for (index, part) in reader.words.next()?.split('%').enumerate() {
            match index % 2 {
                0 => text.push_str(part),
                _ => text.push(char::from_u32(u32::from_str_radix(part, 16).ok()?)?),
            }
        }
        Some(text)
    }
}

impl<T: Described> Described for Vec<T> {
    fn write(&self, writer: &mut Writer<'_>) {
        self.len().write(writer);
        self.iter().for_each(|each| each.write(writer));
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        (0..usize::read(reader)?).map(|_| T::read(reader)).collect()
    }
}

impl<T: Described> Described for Box<T> {
    fn write(&self, writer: &mut Writer<'_>) {
        T::write(self, writer);
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        reader.depth += 1;
        let value = (reader.depth <= NESTING * NESTING).then(|| T::read(reader))?;
        reader.depth -= 1;
        value.map(Box::new)
    }
}
