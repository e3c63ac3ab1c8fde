"""Sources for the compile-time cases: copies of one family of five classes, in each language."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Kind:
    """A class with one slot and five methods. It links to its first superclass."""

    name: str
    supers: tuple["Kind", ...]
    overrides: tuple[str, ...]

    @property
    def nick(self) -> str:
        return self.name.lower()

    @property
    def messages(self) -> list[str]:
        return [f"{self.nick}_{n}" for n in range(5 - len(self.overrides))]

    def ancestors(self) -> Iterator[tuple["Kind", "Kind"]]:
        """Each ancestor, after the direct superclass that leads to it."""
        for parent in self.supers:
            yield parent, parent
            yield from ((parent, ancestor) for _, ancestor in parent.ancestors())

    def overrides_any(self, message: str) -> bool:
        return message in self.overrides or any(parent.overrides_any(message) for parent in self.supers)


ROOT = Kind("Root", (), ())
MIXIN = Kind("Mixin", (), ())
CHILD = Kind("Child", (ROOT,), ("root_0", "root_1"))
GRAND = Kind("Grand", (CHILD,), ("root_0", "child_0"))
MIXED = Kind("Mixed", (CHILD, MIXIN), ("root_1", "child_1", "mixin_0"))
FAMILY = [ROOT, MIXIN, CHILD, GRAND, MIXED]


def home(message: str) -> str:
    return message.partition("_")[0]


def sod_family(n: int, in_rust: bool) -> str:
    lines = []
    for kind in FAMILY:
        supers = [f"{parent.name}{n}" for parent in kind.supers] or ["SodObject"]
        link = "" if kind is MIXIN else f", link = {supers[0]}"
        lines += [f"[nick = {kind.nick}{link}]", f"class {kind.name}{n}: {', '.join(supers)} {{"]
        if in_rust:
            slot = f"self.{kind.nick}.state"
            lines.append("    state: i32 = 1;")
            lines += [f"    fn {m}(&self, x: i32) -> i32 {{ {slot} + x }}" for m in kind.messages]
            lines += [
                f"    fn {home(m)}.{m}(&self, x: i32) -> i32 {{ call_next_method!() + {slot} }}" for m in kind.overrides
            ]
        else:
            slot = f"me->{kind.nick}.state"
            lines.append("    int state = 1;")
            lines += [f"    int {m}(int x) {{ return {slot} + x; }}" for m in kind.messages]
            lines += [f"    int {home(m)}.{m}(int x) {{ return CALL_NEXT_METHOD + {slot}; }}" for m in kind.overrides]
        lines.append("}")
    return "\n".join(lines) + "\n"


def traits_family(n: int) -> str:
    """A struct that embeds its superclasses, and a trait whose default methods are the class's own."""
    lines = []
    for kind in FAMILY:
        name = f"{kind.name}{n}"
        fields = "".join(f"pub {parent.nick}: {parent.name}{n}, " for parent in kind.supers)
        bounds = " + ".join(f"Is{parent.name}{n}" for parent in kind.supers)
        lines += [f"pub struct {name} {{ {fields}pub state: i32 }}", f"pub trait Is{name}: {bounds} {{"]
        lines.append(f"    fn {kind.nick}(&self) -> &{name};")
        lines += [f"    fn {m}(&self, x: i32) -> i32 {{ self.{kind.nick}().state + x }}" for m in kind.messages]
        lines += ["}", f"impl Is{name} for {name} {{ fn {kind.nick}(&self) -> &{name} {{ self }} }}"]
        for parent, ancestor in kind.ancestors():
            base = f"self.{parent.nick}"
            lines.append(f"impl Is{ancestor.name}{n} for {name} {{")
            lines.append(f"    fn {ancestor.nick}(&self) -> &{ancestor.name}{n} {{ {base}.{ancestor.nick}() }}")
            for m in filter(kind.overrides_any, ancestor.messages):
                own = " + self.state" if m in kind.overrides else ""
                lines.append(f"    fn {m}(&self, x: i32) -> i32 {{ {base}.{m}(x){own} }}")
            lines.append("}")
    return "\n".join(lines) + "\n"


def glib_family(n: int) -> str:
    """Subclasses with methods that are not virtual, and the mixin as a field."""
    lines = ["use glib::{prelude::*, subclass::prelude::*};"]
    for kind in FAMILY:
        name = f"{kind.name}{n}"
        line = [f"{ancestor.name}{n}" for _, ancestor in kind.ancestors() if ancestor is not MIXIN]
        mixin = f", mixin: std::cell::OnceCell<Mixin{n}>" if MIXIN in kind.supers else ""
        extends = f" @extends {', '.join(line)}" if line else ""
        lines += [
            f"#[derive(Default)] pub struct {name}Data {{ state: i32{mixin} }}",
            f"#[glib::object_subclass] impl ObjectSubclass for {name}Data {{",
            f'    const NAME: &\'static str = "{name}";',
            f"    type Type = {name};",
            f"    type ParentType = {line[0] if line else 'glib::Object'};",
            "}",
            f"impl ObjectImpl for {name}Data {{}}",
            f"glib::wrapper! {{ pub struct {name}(ObjectSubclass<{name}Data>){extends}; }}",
        ]
        if any(other.supers[:1] == (kind,) for other in FAMILY):
            lines.append(f"unsafe impl<T: ObjectImpl> IsSubclassable<T> for {name} {{}}")
        lines.append(f"impl {name} {{")
        lines += [f"    pub fn {m}(&self, x: i32) -> i32 {{ self.imp().state + x }}" for m in kind.messages]
        for m in kind.overrides:
            base = f"self.upcast_ref::<{home(m).title()}{n}>()"
            if home(m) == MIXIN.nick:
                base = "self.imp().mixin.get_or_init(glib::Object::new)"
            lines.append(f"    pub fn {m}(&self, x: i32) -> i32 {{ {base}.{m}(x) + self.imp().state }}")
        lines.append("}")
    return "\n".join(lines) + "\n"


def in_modules(classes: int, family: Callable[[int], str]) -> str:
    return "".join(f"pub mod family{n} {{\n{family(n)}}}\n" for n in range(classes // len(FAMILY))) + "fn main() {}\n"


def sod_in_modules(classes: int) -> str:
    return in_modules(classes, lambda n: f"sod::sod_class! {{\n{sod_family(n, True)}}}\n")


def sod_classes(classes: int, in_rust: bool) -> str:
    return "".join(sod_family(n, in_rust) for n in range(classes // len(FAMILY)))


def sod_in_one_invocation(classes: int) -> str:
    return f"sod::sod_class! {{\n{sod_classes(classes, True)}}}\nfn main() {{}}\n"
