//! Messages: their carriers, the methods that send them, and the steps that belong to the message itself.

use super::Emitter;
use super::attributes::INTERFACE;
use super::naming::Step;
use super::output::{commas, identifier};
use super::signature::{HOP_AND_NEXT, Spelled, unchecked_word};
use crate::layout::Word;
use crate::model::{ClassId, MessageRef, Tail};
use crate::symbols;

impl Emitter<'_> {
    pub(super) fn messages(&mut self, id: ClassId) {
        let model = self.model;
        for message in model.messages(id) {
            let spelled = self.spell_message(message);
            self.carrier(
                message,
                &self.message_carrier(message),
                &spelled,
                self.has_parameter_check(message),
            );
            if self.has_methty(message) {
                self.carrier(
                    message,
                    &self.primary_carrier(message),
                    &self.spell_primary(message),
                    false,
                );
            }
            if !model[message].combination.is_standard() {
                self.aggregate(message, &spelled);
            }
            if !model[id].is_exported() && self.is_abstract(message) {
                let name = format!("__missing{}_{}", id.0, message.index);
                put!(
                    self,
                    "{} -> {} {{ __sod::no_method(__me, \"{}\") }}",
                    spelled.step_head(&name, "__A, __N"),
                    spelled.result.abi,
                    model.message_name(message)
                );
                self.register_step(
                    Step::Missing(message),
                    "__A, __N",
                    &self.message_word(message, &name),
                );
            }
            if model[id].is_exported() && model[message].signature.tail != Tail::Fixed {
                self.list_entries(message, &spelled);
            }
        }
        let sends = self.sends(id, false) + &self.message_tables(id);
        if !sends.is_empty() {
            put!(self, "#[allow(dead_code)] impl {} {{ {sends} }}", self.class_path(id));
        }
        self.nickname_sends(id);
    }

    /// Whether some subclass may have no effective method for it.
    fn is_abstract(&self, message: MessageRef) -> bool {
        !self.model.effective_method(message.class, message).exists(self.model)
    }

    fn carrier(
        &mut self,
        message: MessageRef,
        name: &str,
        spelled: &Spelled,
        with_parameters: bool,
    ) {
        let parameters = match with_parameters {
            true => format!(
                "pub __sod::Parameters<for<{}> fn({}, {})>",
                spelled.free_lifetimes,
                spelled.me,
                spelled.abi_types()
            ),
            false => String::new(),
        };
        let lints = self.lints(message.class, &self.model[message].attributes);
        put!(
            self,
            "{lints} #[repr(transparent)] pub struct {name}(pub {}, {parameters});",
            spelled.pointer_type()
        );
    }

    /// The methods that send the class's own messages, for the class or for its view.
    pub(super) fn sends(&self, class: ClassId, in_view: bool) -> String {
        let mut text = String::new();
        let mut first_entry = None;
        for message in self.model.messages(class) {
            let word = self.word_index(class, Word::Entry(message));
            let first = *first_entry.get_or_insert(word);
            let word = if in_view {
                format!("__R::FIRST_ENTRY + {}", word - first)
            } else {
                word.to_string()
            };
            text += &self.send(message, &word, in_view);
        }
        text
    }

    fn send(&self, reference: MessageRef, word: &str, in_view: bool) -> String {
        let (model, spelled) = (self.model, self.spell_message(reference));
        let message = &model[reference];
        let Spelled { lifetimes, borrow, access, result, .. } = &spelled;
        let names = self.parameter_names(reference);
        let params = commas(
            names
                .iter()
                .zip(&spelled.params)
                .map(|(name, param)| format!("{name}: {}", param.rust)),
        );
        let args =
            commas(names.iter().zip(&spelled.params).map(|(name, param)| param.to_abi(name)));
        let qualifiers = format!(
            "{} {}",
            self.visibility(&message.attributes),
            if message.is_unsafe { "unsafe" } else { "" }
        );
        let lints = if self.is_imported(reference.class) {
            "#[allow(non_snake_case)]".into()
        } else {
            self.lints(reference.class, &message.attributes)
        };
        let (attributes, name) = match in_view {
            true => (
                self.attributes(&message.attributes, &["deprecated", "must_use"]),
                identifier(&message.name.text),
            ),
            false => (
                self.attributes(&message.attributes, INTERFACE) + &self.message_docs(reference),
                self.out.name(&message.name),
            ),
        };
        let may_panic = model[reference.class].is_exported() && self.is_abstract(reference);
        let head = format!(
            "{attributes} {lints} #[inline] {} {qualifiers} fn {name}<{lifetimes}>({borrow} self, {params}",
            if may_panic { "#[track_caller]" } else { "" }
        );
        let entry = |ty: &str, word: &str| match may_panic {
            true => format!(
                "__sod::checked_entry::<{ty}, _>(self, {word}, \"{}\")",
                model.message_name(reference)
            ),
            false => format!("__sod::entry::<{ty}, _>(self, {word})"),
        };
        let (carrier, me) = (self.message_carrier(reference), format!("__sod::{access}_me(self)"));
        let (rust_result, c_entry) =
            (&result.rust, format!("__ListEntry{}_{}", reference.class.0, reference.index));
        match message.signature.tail {
            Tail::Fixed => format!(
                "{head}) -> {rust_result} {{ unsafe {{ {} }} }}",
                result.to_rust(&format!("{}.0({me}, {args})", entry(&carrier, word)))
            ),
            Tail::Varargs => {
                let call =
                    format!("{}({me}, {args} __list)", entry(&c_entry, &format!("{word} + 1")));
                format!(
                    "{head} __list: __sod::VaList) -> {rust_result} {{ unsafe {{ {} }} }}",
                    result.to_rust(&call)
                )
            }
            Tail::Keywords(_) => {
                let (entry, call) = if model[reference.class].is_exported() {
                    let variadic =
                        format!("__VariadicEntry{}_{}", reference.class.0, reference.index);
                    let call = format!(
                        "match __sod::list_for_rust(__me, __keys) {{
                            __sod::Option::Some(__list) => __sod::entry::<{c_entry}, _>(__me, {word} + 1)(__me, {args} __list),
                            _ => __sod::send_keys::<__T, _>(__keys, move |__table, __count| __entry(__me, {args} __sod::KW_TAB, __table, __count, __sod::KW_END)),
                        }}"
                    );
                    (entry(&variadic, word), call)
                } else {
                    (entry(&carrier, word), format!("__entry.0(__me, __keys.hidden(), {args})"))
                };
                let (table, plain) = (self.table_name(reference.class, reference), &message.name);
                let deprecated = self.attributes(&message.attributes, &["deprecated"]);
                let own_table =
                    if in_view { self.table_finder(reference, &table) } else { String::new() };
                format!(
                    "{head}) -> {rust_result} {{ unsafe {{ Self::__sod_send_{plain}::<{table}, ()>(self, {} ()) }} }}
                    #[doc(hidden)] #[inline(always)] {deprecated} {lints} {qualifiers} {} {{ unsafe {{
                        let (__entry, __me) = ({entry}, {me});
                        __sod::check_receiver::<__T, __L>(__me);
                        {}
                    }} }} {own_table}",
                    commas(names.iter().cloned()),
                    self.keyword_send_head(reference, &spelled, &params),
                    result.to_rust(&format!("__sod::with_keys(__list, #[inline(always)] move |__keys| {call})")),
                )
            }
        }
    }

    fn keyword_send_head(&self, message: MessageRef, spelled: &Spelled, params: &str) -> String {
        format!(
            "fn __sod_send_{}<{} __T: __sod::Keywords<Message = {}>, __L: __sod::List<__T>>({} self, {params} __list: __L) -> {}",
            self.model[message].name,
            spelled.lifetimes,
            self.message_carrier(message),
            spelled.borrow,
            spelled.result.rust
        )
    }

    /// Lets `send!(object.nickname.message(keyword = …))` tell that it has a nickname.
    fn nickname_sends(&mut self, class: ClassId) {
        let model = self.model;
        for reference in
            model.messages(class).filter(|&each| model[each].signature.takes_keywords())
        {
            let (message, spelled) = (&model[reference], self.spell_message(reference));
            let nickname = format!(
                "__sod::{}Nickname<{}>",
                if message.readonly { "Shared" } else { "Exclusive" },
                self.table_name(class, reference)
            );
            put!(
                self,
                "#[allow(dead_code)] impl {} {{ {} pub {} {{ __sod::never_sent() }} }}",
                self.slots_type(class),
                self.table_finder(reference, &nickname),
                self.keyword_send_head(reference, &spelled, &spelled.rust_params())
            );
        }
    }

    /// The user's names, where they are usable, for rustdoc and editors to show.
    fn parameter_names(&self, message: MessageRef) -> Vec<String> {
        let params = &self.model[message].signature.params;
        let name = |(index, param): (usize, &crate::model::Param)| match &param.name {
            Some(name)
                if !name.text.starts_with("__")
                    && name.text != "_"
                    && params[..index].iter().all(|other| other.name != param.name) =>
            {
                identifier(&name.text)
            }
            _ => format!("__{index}"),
        };
        params.iter().enumerate().map(name).collect()
    }

    /// The two entries of a keyword or varargs message that C can send.
    fn list_entries(&mut self, reference: MessageRef, spelled: &Spelled) {
        let (model, number, index) = (self.model, reference.class.0, reference.index);
        let Spelled { free_lifetimes: lifetimes, me, result, .. } = spelled;
        let (types, params, result) = (spelled.abi_types(), spelled.abi_params(), &result.abi);
        let step = format!(
            "__N::WORD.function::<{}>().0(__me, __hidden, {})",
            self.message_carrier(reference),
            spelled.args()
        );
        let (generics, body) = if model[reference].signature.tail == Tail::Varargs {
            (HOP_AND_NEXT, format!("let __hidden = __sod::Hidden::of_list(__list); {step}"))
        } else {
            let message = model.message_name(reference);
            let body = format!(
                "__sod::receive_keys::<__A, _>(__sod::Address::of(__me), c\"{message}\", __list, move |__hidden| {step})"
            );
            put!(
                self,
                "type __VariadicEntry{number}_{index} = for<{lifetimes}> unsafe extern \"C-unwind\" fn({me}, {types} ...) -> {result};"
            );
            ("__A: __sod::Keywords, __N: __sod::Entry", body)
        };
        let name = format!("__list{number}_{index}");
        put!(
            self,
            "type __ListEntry{number}_{index} = for<{lifetimes}> unsafe extern \"C-unwind\" fn({me}, {types} __sod::VaList) -> {result};
            extern \"C-unwind\" fn {name}<{lifetimes} {generics}>(__me: {me}, {params} __list: __sod::VaList) -> {result} {{ unsafe {{ {body} }} }}"
        );
        self.register_step(Step::ListEntry(reference), generics, &unchecked_word(&name));
        self.declare_c(
            &symbols::variadic_entry(model, reference),
            &format!("fn __variadic{number}_{index}()"),
        );
        self.register_step(
            Step::Variadic(reference),
            "__A, __N",
            &format!("__sod::Word::code(__variadic{number}_{index} as *const ())"),
        );
    }
}
