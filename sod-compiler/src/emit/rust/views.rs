//! The `Deref` path from a class: through views of the superclasses that its first one lacks, to that one.

use super::Emitter;
use super::output::identifier;
use crate::layout::Word;
use crate::model::{ClassId, MessageRef, SOD_OBJECT};
use std::collections::BTreeMap;

impl Emitter<'_> {
    pub(super) fn has_view(&self, class: ClassId) -> bool {
        self.has_field(class) || !self.model[class].messages.is_empty()
    }

    pub(super) fn views(&mut self, id: ClassId) {
        let (model, path) = (self.model, self.class_path(id));
        if self.has_view(id) {
            let field = if self.has_field(id) {
                identifier(&model[id].nick.text)
            } else {
                "__proxy".into()
            };
            let sends = self.sends(id, true);
            self.view_struct(&self.visible_name(id, "view"), &field, id, &sends);
        }

        let first = model[id].supers[0];
        let mut target = self.class_path(first);
        let mut arrive = format!(
            "{}(__origin.hop({}).pointer())",
            self.class_item(first, "__widen"),
            self.offset_word(id, first)
        );
        let viewed = model[id].cpl[1..]
            .iter()
            .filter(|&&each| self.has_view(each) && !model.inherits(first, each));
        let mut stops: Vec<Option<ClassId>> = viewed.copied().map(Some).collect();
        let ambiguous = self.ambiguous_names(id);
        if !ambiguous.is_empty() {
            stops.insert(0, None);
        }
        for (index, &stop) in stops.iter().enumerate().rev() {
            let route = format!("__Route{}_{index}", id.0);
            let (view, constants) = match stop {
                Some(class) => (
                    format!("__sod::View<{}, {route}>", self.class_path(class)),
                    self.route_constants(id, class),
                ),
                None => {
                    (format!("{}<{route}>", self.ambiguity_view(id, &ambiguous)), String::new())
                }
            };
            put!(
                self,
                "pub struct {route};
                unsafe impl __sod::Route for {route} {{
                    {constants} type Next = {target};
                    #[inline(always)] unsafe fn next(__origin: __sod::Address) -> *mut Self::Next {{ unsafe {{ {arrive} }} }}
                }}"
            );
            arrive = format!("__sod::unsized_at(__origin) as *mut {view}");
            target = view;
        }
        let (shared, exclusive) = if stops.is_empty() {
            ("__sod::upcast(self)".into(), "__sod::upcast_mut(self)".into())
        } else {
            let borrow = |how: &str| {
                format!("let __origin = __sod::Address::of(self); unsafe {{ {how} *({arrive}) }}")
            };
            (borrow("&"), borrow("&mut"))
        };
        self.deref(
            if stops.is_empty() { "impl" } else { "#[doc(hidden)] impl" },
            &path,
            &target,
            &shared,
            &exclusive,
        );
    }

    fn route_constants(&self, origin: ClassId, viewed: ClassId) -> String {
        let mut constants =
            format!("const OFFSET_WORD: __sod::usize = {};", self.offset_word(origin, viewed));
        if let Some(first) = self.model.messages(viewed).next() {
            constants += &format!(
                "const FIRST_ENTRY: __sod::usize = {};",
                self.word_index(origin, Word::Entry(first))
            );
        }
        constants
    }

    fn view_struct(&mut self, name: &str, field: &str, class: ClassId, methods: &str) {
        let visibility = if field == "__proxy" { "" } else { "pub" };
        put!(
            self,
            "#[doc(hidden)] #[repr(transparent)] pub struct {name}<__R> {{ {visibility} {field}: __sod::Proxy<__R, {}> }}",
            self.class_path(class)
        );
        if !methods.is_empty() {
            put!(self, "#[allow(dead_code)] impl<__R: __sod::Route> {name}<__R> {{ {methods} }}");
        }
        let (shared, exclusive) =
            (format!("self.{field}.__sod_next()"), format!("self.{field}.__sod_next_mut()"));
        self.deref(
            "impl<__R: __sod::Route>",
            &format!("{name}<__R>"),
            "__R::Next",
            &shared,
            &exclusive,
        );
    }

    fn deref(&mut self, header: &str, ty: &str, target: &str, shared: &str, exclusive: &str) {
        put!(
            self,
            "{header} __sod::Deref for {ty} {{ type Target = {target}; #[inline(always)] fn deref(&self) -> &Self::Target {{ {shared} }} }}
            {header} __sod::DerefMut for {ty} {{ #[inline(always)] fn deref_mut(&mut self) -> &mut Self::Target {{ {exclusive} }} }}"
        );
    }

    /// The messages that Rust can send to `class`, by name, the most specific first.
    pub(super) fn messages_by_name(&self, class: ClassId) -> BTreeMap<&str, Vec<MessageRef>> {
        let mut by_name: BTreeMap<&str, Vec<MessageRef>> = BTreeMap::new();
        for message in self.model[class]
            .cpl
            .iter()
            .filter(|&&each| each != SOD_OBJECT)
            .flat_map(|&each| self.model.messages(each))
        {
            by_name.entry(&self.model[message].name.text).or_default().push(message);
        }
        by_name
    }

    /// Whether one of several like-named messages hides all the others.
    pub(super) fn is_resolved(&self, messages: &[MessageRef]) -> bool {
        messages.iter().all(|other| self.model.inherits(messages[0].class, other.class))
    }

    /// A class with one direct superclass finds these further up.
    fn ambiguous_names(&self, class: ClassId) -> Vec<MessageRef> {
        if self.model[class].supers.len() < 2 {
            return Vec::new();
        }
        self.messages_by_name(class)
            .into_values()
            .filter(|messages| !self.is_resolved(messages))
            .map(|messages| messages[0])
            .collect()
    }

    /// A view whose methods cannot be called, in front of those that the names could mean.
    fn ambiguity_view(&mut self, class: ClassId, messages: &[MessageRef]) -> String {
        let mut stubs = String::new();
        for message in messages.iter().map(|&message| &self.model[message]) {
            let count = message.signature.params.len();
            let params: String = (0..count).map(|_| ", _: impl __sod::Sized").collect();
            let never =
                "-> ! where for<'__a> &'__a Self: __sod::Unambiguous { __sod::never_sent() }";
            stubs += &format!("pub fn {}(&self {params}) {never}", identifier(&message.name.text));
            stubs += &format!("pub fn __sod_keywords_{}(&self) {never}", message.name);
        }
        let name = self.visible_name(class, "ambiguities");
        self.view_struct(&name, "__proxy", SOD_OBJECT, &stubs);
        name
    }
}
