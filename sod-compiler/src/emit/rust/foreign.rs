//! The symbols that an exported class defines for C, and the signatures that both languages share.

use super::Emitter;
use super::naming::Part;
use super::output::commas;
use super::signature::Spelled;
use super::types::duplicate;
use crate::model::{ClassId, Combination, MethodRef};
use crate::symbols;

impl Emitter<'_> {
    pub(super) fn export_name(&self, class: ClassId, symbol: impl FnOnce() -> String) -> String {
        if self.model[class].is_exported() {
            format!("#[unsafe(export_name = \"{}\")]", symbol())
        } else {
            String::new()
        }
    }

    pub(super) fn declare_c(&mut self, symbol: &str, item: &str) {
        put!(
            self,
            "#[allow(clashing_extern_declarations, improper_ctypes)] unsafe extern \"C-unwind\" {{ #[link_name = \"{symbol}\"] {item}; }}"
        );
    }

    /// `signature` is from the generic parameters on.
    fn export_function(&mut self, symbol: &str, signature: &str, body: &str) {
        put!(
            self,
            "const _: () = {{ #[unsafe(export_name = \"{symbol}\")] unsafe extern \"C-unwind\" fn __export{signature} {{ unsafe {{ {body} }} }} }};"
        );
    }

    pub(super) fn part_symbol(&self, part: Part) -> String {
        let model = self.model;
        match part {
            Part::Initializer(initializer) => symbols::initializer(model, initializer),
            Part::Placeholder(initializer) => {
                symbols::blank(model, initializer.class, model[initializer].slot)
            }
            Part::Blank(slot) => symbols::blank(model, slot.class, slot),
            Part::Default(keyword) => symbols::keyword_default(model, keyword),
            Part::Init(class) => symbols::init_fragments(model, class),
            Part::Teardown(class) => symbols::teardown_fragments(model, class),
        }
    }

    /// A direct method's generics, parameters and result, as the ABI has them.
    fn direct_signature(&self, reference: MethodRef, spelled: &Spelled) -> String {
        let (model, method) = (self.model, &self.model[reference]);
        let keywords = method.signature.keywords();
        let mut params = format!("__me: {},", spelled.me);
        if !keywords.is_empty() {
            params += &format!("__supplied: __sod::Bits<{}>,", keywords.len().div_ceil(32));
        }
        if model[method.message].delegates(method.role) {
            params += &format!("__word: *const (), {}", spelled.hidden);
        }
        params += &spelled.abi_params();
        if method.va_list.is_some() {
            params += "__list: __sod::VaList,";
        }
        for &keyword in keywords {
            // For a keyword that has no value, C passes zero, which an owner cannot be.
            let ty = if method.body.is_some() && !self.is_imported(reference.class) {
                format!("__sod::MaybeUninit<{}>", self.keyword_carrier(keyword, "'_"))
            } else {
                self.ty(reference.class, &model[keyword].ty)
            };
            params += &format!("__keyword{}: {ty},", keyword.index);
        }
        format!("<{}>({params}) -> {}", spelled.free_lifetimes, spelled.result.abi)
    }

    pub(super) fn declare_c_method(&mut self, method: MethodRef, spelled: &Spelled) {
        let item = format!(
            "fn __direct{}_{}{}",
            method.class.0,
            method.index,
            self.direct_signature(method, spelled)
        );
        self.declare_c(&symbols::direct_method(self.model, method), &item);
        if let Some(first) = self.model[method].span.token() {
            put!(self, "{}", self.out.user_unsafe(first));
        }
    }

    pub(super) fn exports(&mut self, id: ClassId) {
        let (model, path) = (self.model, self.class_path(id));
        if !model[id].is_exported() {
            return;
        }
        for stamp in symbols::stamps(model, id) {
            put!(
                self,
                "const _: () = {{ #[unsafe(export_name = \"{stamp}\")] static __STAMP: __sod::u8 = 0; }};"
            );
        }
        for method in model.methods(id).filter(|&method| model[method].body.is_some()) {
            self.export_method(method);
        }
        let parts: Vec<(Part, usize)> =
            self.parts_of(id).into_iter().map(|(part, mentions)| (part, mentions.len())).collect();
        for (part, count) in parts {
            let (params, args) = part_parameters(part);
            let given = |name: &str| {
                if args.contains(name) { name.to_owned() } else { "__sod::ptr::null_mut()".into() }
            };
            let body = format!(
                "__sod::part_from_c::<{}, {count}>({}, {}, {})",
                self.part(part),
                given("__place"),
                given("__me"),
                given("__initargs")
            );
            self.export_function(&self.part_symbol(part), &format!("({params})"), &body);
        }
        for keyword in model.keywords(id).filter(|&keyword| model[keyword].ty.owning) {
            self.export_function(
                &symbols::take_keyword(model, keyword),
                "(__out: *mut __sod::u8, __value: *mut __sod::u8, __moved: &mut __sod::c_int, __last: __sod::c_int)",
                &format!("__sod::take_for_c::<{}>(__out, __value, __moved, __last != 0)", self.declaration(keyword)),
            );
        }
        if !model[id].slots.is_empty() {
            let body = format!(
                "let __slots = __sod::OwnSlots::<{path}>::new(__sod::Address::expose(__me));"
            );
            self.export_function(&symbols::drop_slots(model, id), "(__me: *mut __sod::u8)", &body);
        }
        for message in model
            .messages(id)
            .filter(|&message| matches!(model[message].combination, Combination::Custom(_)))
        {
            let spelled = self.spell_message(message);
            let Spelled { free_lifetimes, me, hidden, access, result, .. } = &spelled;
            let signature = format!(
                "<{free_lifetimes}>(__me: {me}, __words: *const __sod::Word, __count: __sod::usize, {hidden} {}) -> {}",
                spelled.abi_params(),
                result.abi
            );
            let methods =
                format!("__sod::Methods::at(__words, __count, {})", spelled.hidden_or_none());
            let call = format!(
                "{path}::__sod_combine_{}(__sod::{access}_self::<_, __sod::Here>(__me), {methods}, {})",
                message.index,
                spelled.args_to_rust()
            );
            self.export_function(
                &symbols::combine(model, message),
                &signature,
                &result.to_abi(&call),
            );
        }
    }

    fn export_method(&mut self, reference: MethodRef) {
        let (model, method, spelled) =
            (self.model, &self.model[reference], self.spell_method(reference));
        let next = match model[method.message].delegates(method.role) {
            true => {
                format!("__sod::Next::new(__sod::Word::code(__word), {})", spelled.hidden_or_none())
            }
            false => "__sod::Next::new(__sod::Word::NULL, __sod::Hidden::NONE)".into(),
        };
        let (mut setup, mut args) = (String::new(), String::new());
        for (index, (param, ty)) in method.signature.params.iter().zip(&spelled.params).enumerate()
        {
            let mut value = ty.to_rust(&format!("__{index}"));
            // C gives the same owner to the primary method too.
            if method.role.is_daemon() && model[method.message].signature.params[index].ty.owning {
                setup += &format!("let __{index} = __sod::ManuallyDrop::new(__{index});");
                value = self.out.at(param.ty.span, &duplicate(&param.ty, &format!("*__{index}")));
            }
            if self.is_passed(reference, param) {
                args += &format!("{value},");
            }
        }
        if method.va_list.is_some() {
            args += "__list,";
        }
        let keywords = method.signature.keywords();
        for (index, &keyword) in
            keywords.iter().enumerate().filter(|&(_, &keyword)| self.is_read(keyword))
        {
            let value = format!("__keyword{}.assume_init()", keyword.index);
            args += &match model.keyword_default(method.message, keyword) {
                Some(_) => format!("{value},"),
                None => format!(
                    "if __supplied.get({index}) {{ {value} }} else {{ __sod::read::<{}>(__sod::Option::None, true) }},",
                    self.declaration(keyword)
                ),
            };
        }
        if !keywords.is_empty() {
            args += &format!(
                "[{}]",
                commas((0..keywords.len()).map(|index| format!("__supplied.get({index})")))
            );
        }
        let receiver = format!("__sod::{}_self::<_, __sod::Here>(__me)", spelled.access);
        let next = if self.takes_next(reference) { next + "," } else { String::new() };
        let call = format!(
            "{}::{}({receiver}, {next} {args})",
            self.class_path(reference.class),
            self.body_name(reference)
        );
        self.export_function(
            &symbols::direct_method(model, reference),
            &self.direct_signature(reference, &spelled),
            &(setup + &spelled.result.to_abi(&call)),
        );
    }
}

/// The parameters of a part in C, and their names.
pub(super) fn part_parameters(part: Part) -> (String, String) {
    let names: &[&str] = match part {
        Part::Initializer(_) => &["__place", "__me", "__initargs"],
        Part::Placeholder(_) | Part::Blank(_) | Part::Default(_) => &["__place"],
        Part::Init(_) => &["__me", "__initargs"],
        Part::Teardown(_) => &["__me"],
    };
    let declare = |name: &&str| {
        format!(
            "{name}: {}",
            if *name == "__initargs" { "*const __sod::CInitarg" } else { "*mut __sod::u8" }
        )
    };
    (commas(names.iter().map(declare)), names.join(","))
}
