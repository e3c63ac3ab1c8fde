//! `SodObject` and `SodClass`.

use super::{
    BUILTIN_MODULE, Binding, Class, Message, Module, Record, SOD_CLASS, SOD_OBJECT, Signature,
    Slot, Tail, Type,
};
use crate::source::Span;
use crate::syntax::{CKind, CType, Function, Name};

const HEADER: &str = "sod/sod.h";

pub(super) fn built_in() -> (Vec<Class>, Module) {
    let class = |text: &str, nick: &str, digest| Class {
        name: name(text),
        nick: name(nick),
        module: Some(BUILTIN_MODULE),
        header: Some(HEADER.into()),
        metaclass: SOD_CLASS,
        record: Some(Record { digest, text: String::new() }),
        ..Class::default()
    };
    let message = |text: &str, result: &str, tail| Message {
        name: name(text),
        signature: Signature {
            tail,
            result: Type::from_c(CType::basic(result)),
            ..Signature::default()
        },
        ..Message::default()
    };
    let object = Class {
        cpl: vec![SOD_OBJECT],
        chain: vec![SOD_OBJECT],
        chains: vec![SOD_OBJECT],
        messages: vec![
            message("init", "void", Tail::Keywords(Vec::new())),
            message("teardown", "int", Tail::Fixed),
        ],
        ..class("SodObject", "obj", 0)
    };
    let metaclass = Class {
        supers: vec![SOD_OBJECT],
        cpl: vec![SOD_CLASS, SOD_OBJECT],
        link: Some(SOD_OBJECT),
        chain: vec![SOD_OBJECT, SOD_CLASS],
        chains: vec![SOD_CLASS],
        sync: true,
        slots: class_slots(),
        ..class("SodClass", "cls", 1)
    };
    let module = Module {
        header: Some(HEADER.into()),
        classes: vec![SOD_OBJECT, SOD_CLASS],
        scope: [
            ("SodObject".into(), Binding::Class(SOD_OBJECT)),
            ("SodClass".into(), Binding::Class(SOD_CLASS)),
        ]
        .into(),
        ..Module::default()
    };
    (vec![object, metaclass], module)
}

fn name(text: &str) -> Name {
    Name::new(text, Span::Nowhere)
}

fn class_slots() -> Vec<Slot> {
    let to_const = |target: CType| target.constant(true).pointer();
    let text = || to_const(CType::basic("char"));
    let size = || CType::named("size_t");
    let class = || to_const(CKind::Class(name("SodClass")).into());
    let address = || CType::basic("void").pointer();
    let imprint = Function { result: address(), params: vec![address()], variadic: false };
    let slots = [
        ("name", text()),
        ("nick", text()),
        ("initsz", size()),
        ("align", size()),
        ("imprint", CType::from(CKind::Function(Box::new(imprint))).pointer()),
        ("n_supers", size()),
        ("supers", to_const(class())),
        ("n_cpl", size()),
        ("cpl", to_const(class())),
        ("link", class()),
        ("head", class()),
        ("level", size()),
        ("n_chains", size()),
        ("chains", to_const(CKind::Tagged("struct".into(), name("sod_chain")).into())),
        ("off_islots", size()),
        ("islotsz", size()),
    ];
    slots
        .map(|(text, ty)| Slot { name: name(text), ty: Type::from_c(ty), ..Slot::default() })
        .into()
}
