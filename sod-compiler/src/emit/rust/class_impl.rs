//! `impl Class`, and the other traits of a class type.

use super::Emitter;
use super::output::{commas, identifier, tree};
use crate::layout::{Word, name_key};
use crate::model::{ClassId, SOD_OBJECT};

/// The methods of the runtime's `Object`: each one's name, the rest of its signature, and its body.
const OBJECT_METHODS: [(&str, &str, &str); 6] = [
    ("class_of", "(&self) -> &'static <Self as __sod::Class>::Metaclass", "__sod::class_of(self)"),
    (
        "is",
        "<T: __sod::Class + ?__sod::Sized>(&self) -> __sod::bool",
        "__sod::cast::<Self, T>(self).is_some()",
    ),
    (
        "upcast",
        "<T: __sod::Class + ?__sod::Sized>(&self) -> &T where Self: __sod::SubclassOf<T>",
        "__sod::upcast(self)",
    ),
    (
        "upcast_mut",
        "<T: __sod::Class + ?__sod::Sized>(&mut self) -> &mut T where Self: __sod::SubclassOf<T>",
        "__sod::upcast_mut(self)",
    ),
    (
        "downcast",
        "<T: __sod::Class + ?__sod::Sized>(&self) -> __sod::Option<&T>",
        "__sod::cast(self)",
    ),
    (
        "downcast_mut",
        "<T: __sod::Class + ?__sod::Sized>(&mut self) -> __sod::Option<&mut T>",
        "__sod::cast_mut(self)",
    ),
];

impl Emitter<'_> {
    pub(super) fn class_impl(&mut self, id: ClassId) {
        let (model, number, path) = (self.model, id.0, self.class_path(id));
        let class = &model[id];
        let layout = self.layout_items(id);
        let keywords = self.init_table(id);
        let lifecycle = if self.is_imported(id) {
            self.required_keywords(&model.init_plan(id))
        } else {
            self.lifecycle_items(id)
        };
        let methods = self.object_methods(id);
        let fields: Vec<String> =
            self.fields(id).into_iter().map(|owner| self.slots_type(owner)).collect();
        let slots = if self.has_field(id) { self.slots_type(id) } else { "()".into() };
        let view = if self.has_view(id) {
            format!("{}<__R>", self.visible_name(id, "view"))
        } else {
            "()".into()
        };
        let step = if class.messages.is_empty() && class.methods.is_empty() {
            "()".into()
        } else {
            put!(self, "pub struct __Step{number}<const __K: __sod::usize, __A, __N>(__A, __N);");
            format!("__Step{number}<__K, __A, __N>")
        };
        let mut constants = String::new();
        if model.head(id) != SOD_OBJECT {
            constants += "const __IS_ROOTED: __sod::bool = false;";
        }
        if model.head(class.metaclass) != SOD_OBJECT {
            let word = self.word_index(id, Word::ClassPointer(model.head(class.metaclass)));
            constants += &format!("const __METACLASS_WORD: __sod::usize = {word};");
        }
        if model.is_metaclass(id) && model.head(id) != SOD_OBJECT {
            constants += &format!(
                "const __CLASS_OFFSET: __sod::usize = {};",
                self.chain_offset(id, model.chain_index(id, SOD_OBJECT))
            );
        }
        let chains = class.chains.iter().enumerate().map(|(index, &tail)| {
            format!(
                "__sod::Chain::of::<{}>({}, (&raw const __VTABLE{number}_{index}).cast())",
                self.class_path(tail),
                self.chain_offset(id, index)
            )
        });
        put!(
            self,
            "unsafe impl __sod::Class for {path} {{
                type Metaclass = {metaclass};
                const __DIGEST: __sod::u128 = {digest};
                type __Nick = __sod::Nick<{key}>;
                type __Methods = __sod::{methods};
                type __Slots = {slots};
                type __Fields = {fields};
                type __Keywords = {keywords};
                type __Carriers = {carriers};
                type __Step<const __K: __sod::usize, __A, __N> = {step};
                type __View<__R: __sod::Route> = {view};
                const __OBJECT: __sod::ClassPointer = unsafe {{ __sod::ClassPointer::of::<{metaclass}>((&raw const __CLASS{number}).cast()) }};
                const __CHAIN: &'static [__sod::ClassPointer] = &{chain};
                const __CHAINS: &'static [__sod::Chain] = &[{chains}];
                {constants} {layout} {lifecycle}
            }}",
            metaclass = self.class_path(class.metaclass),
            digest = model.digest(id),
            key = name_key(&class.nick.text),
            fields = tree(&fields),
            carriers = tree(&self.carriers(id)),
            chain = self.class_pointers(&class.chain),
            chains = commas(chains),
        );
        for &ancestor in &class.cpl {
            let word = self.offset_word(id, ancestor);
            let word = if word == 0 {
                String::new()
            } else {
                format!("const OFFSET_WORD: __sod::usize = {word};")
            };
            let (key, superclass) =
                (name_key(&model[ancestor].nick.text), self.class_path(ancestor));
            put!(
                self,
                "unsafe impl __sod::Inherits<__sod::Nick<{key}>> for {path} {{ type Superclass = {superclass}; {word} }}"
            );
        }
        self.other_traits(id);
    }

    pub(super) fn class_pointers(&self, classes: &[ClassId]) -> String {
        format!("[{}]", commas(classes.iter().map(|&each| self.class_item(each, "__OBJECT"))))
    }

    fn chain_offset(&self, class: ClassId, index: usize) -> String {
        if index == 0 { "0".into() } else { format!("__OFFSETS{}[{index}]", class.0) }
    }

    /// Defines the ichain and ilayout structs, unless others will do, and gives the items that describe them.
    fn layout_items(&mut self, id: ClassId) -> String {
        let (class, number) = (&self.model[id], id.0);
        let ichain = if self.has_field(id) {
            let ichain = self.visible_name(id, "ichain");
            let slots = commas(self.fields(id).into_iter().map(|owner| self.slots_type(owner)));
            put!(self, "#[repr(C)] pub struct {ichain}(__sod::VtablePointer, {slots});");
            ichain
        } else {
            class
                .link
                .map_or("__sod::VtablePointer".into(), |link| self.class_item(link, "__Ichain"))
        };
        let link = class.link.map_or("()".into(), |link| self.class_path(link));
        let mut ilayout = ichain.clone();
        if class.chains.len() > 1 {
            ilayout = self.visible_name(id, "ilayout");
            put!(
                self,
                "#[repr(C)] pub struct {ilayout}({});",
                commas(class.chains.iter().map(|&tail| self.class_item(tail, "__Ichain")))
            );
            let offsets = commas(
                (0..class.chains.len())
                    .map(|index| format!("__sod::offset_of!({ilayout}, {index})")),
            );
            put!(self, "const __OFFSETS{number}: &[__sod::usize] = &[{offsets}];");
        }
        let mut items = format!(
            "type __Ichain = {ichain}; type __Ilayout = {ilayout}; type __Link = {link};
            #[inline(always)] fn __widen(__ichain: *mut __sod::u8) -> *mut Self {{ __sod::padded::<Self>(__ichain) as *mut Self }}"
        );
        if class.slots.len() > 1 {
            let slots = self.slots_type(id);
            let offsets = commas(class.slots.iter().map(|slot| {
                format!("__sod::offset_of!({slots}, {})", identifier(&slot.name.text))
            }));
            items += &format!("const __SLOT_OFFSETS: &'static [__sod::usize] = &[{offsets}];");
        }
        items
    }

    /// A trait's method would hide an inherited message of its name. So a class that has such a message
    /// does without the trait, and has its other methods inherently. Gives the `__Methods` marker.
    fn object_methods(&mut self, id: ClassId) -> &'static str {
        let model = self.model;
        let is_taken = |name: &str| {
            model[id]
                .cpl
                .iter()
                .any(|&each| model[each].messages.iter().any(|message| message.name.text == name))
        };
        let free: Vec<_> = OBJECT_METHODS.iter().filter(|(name, ..)| !is_taken(name)).collect();
        if free.len() == OBJECT_METHODS.len() {
            return "Unshadowed";
        }
        put!(self, "impl {} {{", self.class_path(id));
        for (name, signature, body) in free {
            put!(
                self,
                "#[doc = \"As `Object::{name}`.\"] #[inline] pub fn {name}{signature} {{ {body} }}"
            );
        }
        put!(self, "}}");
        "Shadowed"
    }

    fn other_traits(&mut self, id: ClassId) {
        let (class, path) = (&self.model[id], self.class_path(id));
        // The first two are there to conflict with the user's own.
        put!(
            self,
            "#[doc(hidden)] impl __sod::Unpin for {path} where for<'__a> __sod::Tail: __sod::Unpin {{}}
            impl __sod::WriteATeardownFragmentInsteadOfDrop for {path} {{}}
            impl __sod::Pointee for {path} {{ type Mut = __sod::Ptr<Self>; type Const = __sod::Ptr<Self>; }}"
        );
        for (is_claimed, marker) in [(class.send, "Send"), (class.sync, "Sync")] {
            if is_claimed {
                put!(self, "unsafe impl __sod::{marker} for {path} {{}}");
            }
        }
        if self.model.is_metaclass(id) {
            let class_object = "__sod::upcast::<Self, __sod::SodClass>";
            put!(
                self,
                "impl __sod::fmt::Debug for {path} {{
                    fn fmt(&self, __f: &mut __sod::fmt::Formatter<'_>) -> __sod::fmt::Result {{ __sod::fmt::Debug::fmt({class_object}(self), __f) }}
                }}
                impl __sod::cmp::PartialEq for {path} {{
                    fn eq(&self, __other: &Self) -> __sod::bool {{ {class_object}(self) == {class_object}(__other) }}
                }}
                impl __sod::cmp::Eq for {path} {{}}"
            );
        }
    }
}
