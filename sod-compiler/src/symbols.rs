//! Every name that one object file expects another to define. These are the ABI: none may change.
//!
//! Each is a class's name, `__`, and a fixed word, followed by nicknames and member names. Class
//! names, nicknames and message names neither start with `_` nor hold `__`, and a name that may
//! (a slot's or a keyword's) comes last, so no two forms collide.
//!
//! The `sod_` forms are *parts*. A class's own language defines them for every exported class, so that
//! a subclass in the other language can use what it cannot copy. Below, `C` is the class,
//! `args` is a `const struct sod__initarg *` with one element for each `Mention` in order, whose `value`
//! is null if the initarg is neither supplied nor defaulted, and `tail` is as for a `next_method`:
//! nothing, `const void *sod__keys,` or `va_list sod__master_ap,`.

mod stamps;

pub use stamps::{stamps, stanza_stamp};

use crate::model::{
    ClassId, InitializerRef, KeywordRef, MessageRef, MethodRef, Model, Role, SlotRef,
};

pub fn class_object(model: &Model, class: ClassId) -> String {
    format!("{}__classobj", model[class].name)
}

/// The vtable of the chain that holds `member`.
pub fn vtable(model: &Model, class: ClassId, member: ClassId) -> String {
    format!("{}__vtable_{}", model[class].name, model[model.head(member)].nick)
}

pub fn static_instance(name: &str) -> String {
    format!("{name}__instance")
}

pub fn direct_method(model: &Model, method: MethodRef) -> String {
    method_part(model, method, "method")
}

/// The tag of a method's `suppliedp` structure.
pub fn suppliedp_tag(model: &Model, method: MethodRef) -> String {
    method_part(model, method, "suppliedp")
}

fn method_part(model: &Model, method: MethodRef, word: &str) -> String {
    let (message, role) = (model[method].message, model[method].role);
    let role = if role == Role::Primary { String::new() } else { format!("{}_", role.name()) };
    format!(
        "{}__{role}{word}_{}__{}",
        model[method.class].name, model[message.class].nick, model[message].name
    )
}

/// `void (void *slot, A *me, args)`: evaluates an instance initializer for a slot of `A`. One that
/// `mentions_me` assigns to a slot that is valid already; any other fills a raw one.
pub fn initializer(model: &Model, initializer: InitializerRef) -> String {
    slot_part(model, initializer.class, "slot", model[initializer].slot)
}

/// `void (void *slot)`: puts `Default` in a raw slot that may not be zero. Only Rust defines it: as
/// `owner`, a class whose initializer for the slot `mentions_me`, or the slot's own class if that gives
/// it neither an initializer nor an initarg.
pub fn blank(model: &Model, owner: ClassId, slot: SlotRef) -> String {
    slot_part(model, owner, "blank", slot)
}

fn slot_part(model: &Model, class: ClassId, word: &str, slot: SlotRef) -> String {
    format!("{}__sod_{word}_{}__{}", model[class].name, model[slot.class].nick, model[slot].name)
}

/// `void (C *me, args)`: runs the class's `init` fragments, if it has any.
pub fn init_fragments(model: &Model, class: ClassId) -> String {
    format!("{}__sod_init", model[class].name)
}

/// `void (C *me)`: runs the class's `teardown` fragments, if it has any.
pub fn teardown_fragments(model: &Model, class: ClassId) -> String {
    format!("{}__sod_teardown", model[class].name)
}

/// `void (C *me)`: drops the class's own slots. Rust defines it for each class that has slots.
pub fn drop_slots(model: &Model, class: ClassId) -> String {
    format!("{}__sod_drop", model[class].name)
}

/// `void (void *out)`: evaluates the default of an initarg, or of a keyword of a message or a method.
pub fn keyword_default(model: &Model, keyword: KeywordRef) -> String {
    format!("{}__sod_default_{}__{}", model[keyword.class].name, keyword.index, model[keyword].name)
}

/// `void (void *out, void *value, int *moved, int last)`, for a keyword whose type is `owning`: gives
/// a reader its own value. That is a clone, unless the reader is the `last` or the type is not `Clone`,
/// when it sets `moved`. With a null `out` it drops what has not been moved. Only Rust defines it.
pub fn take_keyword(model: &Model, keyword: KeywordRef) -> String {
    format!("{}__sod_take_{}__{}", model[keyword.class].name, keyword.index, model[keyword].name)
}

/// The declaration whose [`take_keyword`] serves `keyword` in `class`, if Rust has made it an owner.
/// C's own declarations only say that it is a pointer.
pub fn owner_declaration(
    model: &Model,
    class: ClassId,
    message: MessageRef,
    keyword: KeywordRef,
) -> Option<KeywordRef> {
    let mut declarations = model.keyword_declarations(class, message).into_iter();
    declarations.find(|&each| model[each].ty.owning && model[each].name == model[keyword].name)
}

/// `T (C *me, V (*const *methods)(C *me, tail params), size_t n, tail params)`: the `custom`
/// combination, over `n` primary methods in call order. `V` is the `methty`.
pub fn combine(model: &Model, message: MessageRef) -> String {
    format!("{}__sod_combine_{}", model[message.class].name, model[message].name)
}

/// `T (void *me, params, ...)`: the variadic entry that Rust's vtables share for a keyword or varargs
/// message. It converts `me` to the message's class and calls the `__v` entry. Only C can define it:
/// the module's own C file, which for an invocation holds little else. The name is all that the linker will
/// tell someone who has left that file out.
pub fn variadic_entry(model: &Model, message: MessageRef) -> String {
    format!("{}__sod_entry_from_Build_or_sod_tc_{}", model[message.class].name, model[message].name)
}
