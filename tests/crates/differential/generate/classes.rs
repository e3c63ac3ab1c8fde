//! Spells a hierarchy's classes. The declarations are Sod's in both languages; the code differs.

use crate::hierarchy::{Hierarchy, Link, Method, Role, Source, Tail};

#[derive(Clone, Copy, PartialEq)]
pub enum Host {
    Rust,
    C,
}

/// One copy of a hierarchy, whose class names all start with `prefix`.
pub struct Version<'a> {
    pub hierarchy: &'a Hierarchy,
    pub prefix: String,
    pub hosts: Vec<Host>,
}

impl Host {
    /// A statement that adds to the trace.
    pub fn note(self, label: &str, value: &str) -> String {
        match self {
            Host::Rust => format!("crate::note(\"{label}\", ({value}) as i64);"),
            Host::C => format!("note(\"{label}\", (long)({value}));"),
        }
    }

    fn cast(self, value: &str) -> String {
        if self == Host::Rust { format!("({value}) as _") } else { value.into() }
    }

    fn me(self) -> &'static str {
        if self == Host::Rust { "me." } else { "me->" }
    }

    fn has_next(self) -> &'static str {
        if self == Host::Rust { "has_next_method!()" } else { "next_method" }
    }

    fn call_next(self) -> &'static str {
        if self == Host::Rust { "unsafe { call_next_method!() }" } else { "CALL_NEXT_METHOD" }
    }
}

fn role_property(role: Role) -> &'static str {
    match role {
        Role::Primary => "",
        Role::Before => "[role = before]",
        Role::After => "[role = after]",
        Role::Around => "[role = around]",
    }
}

impl Version<'_> {
    pub fn name(&self, id: usize) -> String {
        format!("{}K{id}", self.prefix)
    }

    pub fn class(&self, id: usize) -> String {
        let class = &self.hierarchy.0[id];
        let root = if id == 0 { "SodClass" } else { "SodObject" };
        let mut properties = format!("nick = k{id}");
        match class.link {
            Some(Link::Root) => properties += &format!(", link = {root}"),
            Some(Link::Class(link)) => properties += &format!(", link = {}", self.name(link)),
            None => {}
        }
        if class.names_metaclass {
            properties += &format!(", metaclass = {}", self.name(0));
        }
        let supers: Vec<String> = class.supers.iter().map(|&each| self.name(each)).collect();
        let supers = if supers.is_empty() { root.into() } else { supers.join(", ") };
        let mut items = if id == 0 { vec!["int rank = 1;".into()] } else { self.state(id) };
        items.extend(self.lifecycle(id));
        items.extend(self.messages(id));
        items.extend(class.methods.iter().map(|method| self.method(id, method)));
        format!(
            "[{properties}]\nclass {}: {supers} {{\n  {}\n}}\n",
            self.name(id),
            items.join("\n  ")
        )
    }

    fn state(&self, id: usize) -> Vec<String> {
        let (class, host) = (&self.hierarchy.0[id], self.hosts[id]);
        let mut items = Vec::from_iter(class.rank.map(|rank| format!("class k0.rank = {rank};")));
        for (index, slot) in class.slots.iter().enumerate() {
            let (ty, initarg) = (slot.ty, format!("a{id}_{index}"));
            let literal = host.cast(&format!("{}", 3 * id + index));
            let (before, value) = match slot.source {
                Source::Literal => (String::new(), literal),
                Source::SlotInitarg => (format!("[initarg = {initarg}]"), literal),
                Source::UserInitarg => {
                    (format!("initarg {ty} {initarg} = {literal};"), initarg.clone())
                }
                Source::Me => (String::new(), host.cast(&format!("{}k{id}.s0", host.me()))),
            };
            items.push(format!("{before} {ty} s{index} = {value};"));
        }
        for (owner, value) in &class.overrides {
            items.push(format!("k{owner}.s0 = {};", host.cast(&value.to_string())));
        }
        items
    }

    fn lifecycle(&self, id: usize) -> Vec<String> {
        let (class, host) = (&self.hierarchy.0[id], self.hosts[id]);
        let mut items = Vec::new();
        if class.has_fragments {
            let (mut init, teardown) = (String::new(), host.note(&format!("k{id} teardown"), "0"));
            for (index, slot) in class.slots.iter().enumerate() {
                init += &host.note("slot", &format!("{}k{id}.s{index}", host.me()));
                if slot.source == Source::UserInitarg {
                    init += &host.note("initarg", &format!("a{id}_{index}"));
                    init += &host.note("supplied", &format!("suppliedp.a{id}_{index}"));
                }
            }
            init += &host.note(&format!("k{id} init"), "0");
            items.push(format!("init {{ {init} }} teardown {{ {teardown} }}"));
        }
        if let Some(role) = class.lifecycle_role {
            let (property, note) = (role_property(role), host.note(&format!("k{id} hook"), "0"));
            let (ty, init, teardown) = match role {
                Role::Before | Role::After => ("void", String::new(), String::new()),
                _ => (
                    "int",
                    format!("{};", host.call_next()),
                    format!("return {};", host.call_next()),
                ),
            };
            items.push(format!("{property} void obj.init(?) {{ {note} {init} }}"));
            items.push(format!("{property} {ty} obj.teardown() {{ {note} {teardown} }}"));
        }
        items
    }

    fn messages(&self, id: usize) -> Vec<String> {
        let mut items = Vec::new();
        for (index, message) in self.hierarchy.0[id].messages.iter().enumerate() {
            let order = if message.is_reversed { "last" } else { "first" };
            let properties = match message.combination {
                "" => String::new(),
                "custom" => format!(
                    "[combination = custom, most_specific = {order}, retvar = all, valvar = one, \
                     empty = {{ all = -1; }}, before = {{ all = x; }}, each = {{ all = 3*all + one; }}]"
                ),
                other => format!("[combination = {other}, most_specific = {order}]"),
            };
            let ty = if message.combination == "progn" { "void" } else { "long" };
            let tail = match message.tail {
                Tail::Fixed => "",
                Tail::Keywords => "? long gain = 2, short bias",
                Tail::Varargs => ", ...",
            };
            items.push(format!("{properties} {ty} m{id}_{index}(long x{tail});"));
        }
        items
    }

    fn method(&self, id: usize, method: &Method) -> String {
        let (host, message) = (self.hosts[id], self.hierarchy.message(method.message));
        let ((owner, index), property) = (method.message, role_property(method.role));
        let mut body = host.note(&format!("k{id} m{owner}_{index} {property}"), "x");
        if !self.hierarchy.0[id].slots.is_empty() {
            body += &host.note("slot", &format!("{}k{id}.s0", host.me()));
        }
        let tail = match message.tail {
            Tail::Fixed => String::new(),
            Tail::Keywords => {
                let own = format!("extra{id}");
                for keyword in ["gain", "bias", &own] {
                    body += &host.note(keyword, keyword);
                    body += &host.note("supplied", &format!("suppliedp.{keyword}"));
                }
                let default = if method.value < 2 { "" } else { " = 7" };
                format!("? short bias, int {own} = {id}, long gain{default}")
            }
            Tail::Varargs => {
                let next =
                    if host == Host::Rust { "crate::next_int(ap)" } else { "va_arg(ap, int)" };
                body += &host.note("vararg", next);
                ", va_list ap".into()
            }
        };
        let is_void =
            message.combination == "progn" || matches!(method.role, Role::Before | Role::After);
        let is_standard = method.role == Role::Primary && message.combination.is_empty();
        if is_standard || method.role == Role::Around {
            let call = match is_void {
                true => format!("{};", host.call_next()),
                false => host.note("next", host.call_next()),
            };
            let calls = format!("x += 1; {call}").repeat(method.next_calls.into());
            body += &format!("if ({}) {{ {calls} }}", host.has_next());
        }
        let (ty, result) = match is_void {
            true => ("void", String::new()),
            false => ("long", format!("return x*{};", method.value)),
        };
        format!("{property} {ty} k{owner}.m{owner}_{index}(long x{tail}) {{ {body} {result} }}")
    }
}
