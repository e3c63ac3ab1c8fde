//! Code that makes an instance of every class and, through every superclass, uses all of it.
//!
//! Both languages' drivers must leave the same trace. Only C can send a varargs message or see a
//! vtable's type, so Rust's driver has C do that part.

use crate::classes::{Host, Version};
use crate::hierarchy::{CLASSES, Source, Tail};

impl Version<'_> {
    /// Keywords for `init`: about half of those that it accepts.
    fn initargs(&self, id: usize) -> Vec<(String, &'static str)> {
        let mut initargs = Vec::new();
        for &class in &self.hierarchy.0[id].cpl {
            for (index, slot) in self.hierarchy.0[class].slots.iter().enumerate() {
                let is_initarg = matches!(slot.source, Source::SlotInitarg | Source::UserInitarg);
                if is_initarg && (id + class + index).is_multiple_of(2) {
                    initargs.push((format!("a{class}_{index}"), slot.ty));
                }
            }
        }
        initargs
    }

    /// Keywords that a `view` of an object may send, its own methods' included.
    fn keywords(&self, view: usize, message: (usize, usize)) -> Vec<(String, &'static str)> {
        let mut keywords =
            vec![[("gain".into(), "long"), ("bias".into(), "short")][view % 2].clone()];
        if self.hierarchy.0[view].methods.iter().any(|method| method.message == message) {
            keywords.push((format!("extra{view}"), "int"));
        }
        keywords
    }

    fn sendable(&self, view: usize) -> impl Iterator<Item = (usize, usize)> {
        let messages = self.hierarchy.messages(view).into_iter();
        messages.filter(move |&message| self.hierarchy.can_send(view, message))
    }

    pub fn rust_driver(&self) -> String {
        let (mut probes, mut drive) = (String::new(), String::new());
        let note = |label: &str, value: &str| Host::Rust.note(label, value) + "\n";
        let arguments = |keywords: Vec<(String, &str)>| -> String {
            keywords.iter().map(|(name, _)| format!(", {name} = 50 as _")).collect()
        };
        for id in 1..CLASSES {
            let (name, class) = (self.name(id), &self.hierarchy.0[id]);
            let mut body = note("chain", "address(&*o) - base");
            for index in 0..class.slots.len() {
                body += &note("offset", &format!("address(&o.k{id}.s{index}) - base"));
                body += &note("value", &format!("o.k{id}.s{index}"));
            }
            if self.hierarchy.has_metaclass(id) {
                body += &note("rank", "o.class_of().k0.rank");
            }
            for other in 1..CLASSES {
                let found = format!("o.downcast::<{}>()", self.name(other));
                body += &note("convert", &format!("{found}.map_or(-1, |to| address(to) - base)"));
            }
            for message @ (owner, index) in self.sendable(id) {
                let declared = self.hierarchy.message(message);
                let keywords = match declared.tail {
                    Tail::Fixed => String::new(),
                    Tail::Keywords => arguments(self.keywords(id, message)),
                    Tail::Varargs => continue,
                };
                let send = format!("send!(o.m{owner}_{index}(1{keywords}))");
                body += &if declared.combination == "progn" {
                    send + ";"
                } else {
                    note("result", &send)
                };
            }
            probes += &format!(
                "unsafe extern \"C-unwind\" {{ safe fn rest_{name}(o: Ptr<{name}>); }}\n\
                 fn probe_{name}(o: &mut {name}, base: isize) {{\n{body}rest_{name}(Ptr::from(o));\n}}\n"
            );
            drive += &format!("let mut o = make!({name}{});\n", arguments(self.initargs(id)));
            drive += &note("size", "size_of_val(&*o)");
            drive += "let base = address(&*o);\n";
            for &view in &class.cpl {
                drive += &format!("probe_{}(o.upcast_mut(), base);\n", self.name(view));
            }
            drive +=
                &format!("drop(Obj::upcast::<{}>(o));\n", self.name(*class.cpl.last().unwrap()));
        }
        format!("{probes}pub fn drive() {{\n{drive}}}\n")
    }

    pub fn c_driver(&self) -> String {
        let (mut probes, mut drive) = (String::new(), String::new());
        let note = |label: &str, value: &str| Host::C.note(label, value) + "\n";
        let arguments = |keywords: Vec<(String, &str)>| -> String {
            let each = keywords.iter().map(|(name, ty)| format!("K({name}, ({ty})50) "));
            each.collect::<String>() + "NO_KWARGS"
        };
        for id in 1..CLASSES {
            let (name, class) = (self.name(id), &self.hierarchy.0[id]);
            let (mut body, mut rest) = (note("chain", "(char *)o - base"), String::new());
            for index in 0..class.slots.len() {
                body += &note("offset", &format!("(char *)&o->k{id}.s{index} - base"));
                body += &note("value", &format!("o->k{id}.s{index}"));
            }
            if self.hierarchy.has_metaclass(id) {
                let pointer = if self.hierarchy.0[0].link.is_some() { "_class" } else { "_cls_k0" };
                body += &note("rank", &format!("o->_vt->{pointer}->k0.rank"));
            }
            for other in 1..CLASSES {
                let to = format!("(char *)SOD_CONVERT({}, o)", self.name(other));
                body += &note("convert", &format!("{to} ? {to} - base : -1"));
            }
            for message @ (owner, index) in self.sendable(id) {
                let declared = self.hierarchy.message(message);
                let (text, tail) = match declared.tail {
                    Tail::Fixed => (&mut body, String::new()),
                    Tail::Keywords => {
                        (&mut body, format!(", {}", arguments(self.keywords(id, message))))
                    }
                    Tail::Varargs => (&mut rest, ", 77".into()),
                };
                let send = format!("{}_m{owner}_{index}(o, 1{tail})", self.name(owner));
                *text += &if declared.combination == "progn" {
                    send + ";"
                } else {
                    note("result", &send)
                };
            }
            for (owner, index) in self.hierarchy.messages(id) {
                rest += &note("has entry", &format!("o->_vt->k{owner}.m{owner}_{index} != 0"));
            }
            rest += &note("vtable size", "sizeof(*o->_vt)");
            probes += &format!(
                "void rest_{name}({name} *o) {{\n{rest}describe(SOD_CLASSOF(o));\n}}\n\
                 static void probe_{name}({name} *o, char *base) {{\n{body}rest_{name}(o);\n}}\n"
            );
            drive +=
                &format!("{{ {name} *o = SOD_MAKE({name}, {});\n", arguments(self.initargs(id)));
            drive += &note("size", "sizeof(*o)");
            let upcast = |view: usize| match view == id {
                true => "o".into(),
                false => format!("{}__CONV_K{view}(o)", name.to_uppercase()),
            };
            for &view in &class.cpl {
                drive += &format!("probe_{}({}, (char *)o);\n", self.name(view), upcast(view));
            }
            drive += &format!("sod_destroy({}); }}\n", upcast(*class.cpl.last().unwrap()));
        }
        format!("{probes}void drive_{}(void) {{\n{drive}}}\n", self.prefix)
    }
}
