//! Types, seen from both languages.

use crate::source::Span;
use crate::syntax::ast::{Form, Spelling};
use crate::syntax::{CKind, CType, Code, predefined_type_names};

#[derive(Clone, Debug, Default)]
pub struct Type {
    /// As written, with class names resolved. A description does not keep it.
    pub spelling: Option<Spelling>,
    /// For messages to the user.
    pub text: String,
    pub span: Span,
    /// The operands of any `_Alignas`.
    pub alignments: Vec<Code>,
    /// What C sees, if it can see anything.
    pub c: Option<CType>,
    /// A Rust owner that C sees as a pointer, so copying it would be wrong.
    pub owning: bool,
    /// `&Class` or `&mut Class` in an exported signature, which entries pass as a thin pointer.
    pub thin: bool,
}

/// Rust's names for C's arithmetic types. The first for each is what Sod's spelling becomes.
#[rustfmt::skip]
const ARITHMETIC: [(&str, &str); 34] = [
    ("c_char", "char"), ("c_schar", "signed char"), ("c_uchar", "unsigned char"),
    ("c_short", "short"), ("c_ushort", "unsigned short"), ("c_int", "int"), ("c_uint", "unsigned"),
    ("c_long", "long"), ("c_ulong", "unsigned long"),
    ("c_longlong", "long long"), ("c_ulonglong", "unsigned long long"),
    ("f32", "float"), ("f64", "double"), ("c_float", "float"), ("c_double", "double"), ("bool", "_Bool"),
    ("i8", "int8_t"), ("i16", "int16_t"), ("i32", "int32_t"), ("i64", "int64_t"),
    ("u8", "uint8_t"), ("u16", "uint16_t"), ("u32", "uint32_t"), ("u64", "uint64_t"),
    ("usize", "size_t"), ("isize", "ptrdiff_t"), ("usize", "uintptr_t"), ("isize", "intptr_t"),
    ("i64", "intmax_t"), ("u64", "uintmax_t"), ("wchar_t", "wchar_t"),
    ("c_void", "void"), ("FILE", "FILE"), ("VaList", "va_list"),
];

impl Type {
    pub fn from_c(c: CType) -> Type {
        Type {
            spelling: Some(Spelling::C(c.clone())),
            text: c.declare(""),
            c: Some(c),
            ..Type::default()
        }
    }

    pub fn is_void(&self) -> bool {
        self.c.as_ref().is_some_and(CType::is_void)
    }

    pub fn is_va_list(&self) -> bool {
        self.c.as_ref().is_some_and(|c| c.is_named("va_list"))
    }

    pub fn is_array(&self) -> bool {
        matches!(&self.c, Some(CType { kind: CKind::Array(..), .. }))
    }

    /// Whether C may leave it zero.
    pub fn has_zero(&self) -> bool {
        self.c.is_some() && !self.owning
    }

    /// Whether it is `owning` for a better reason than that it cannot be null.
    pub fn is_owner(&self) -> bool {
        self.owning && !matches!(self.form(), Some(Form::CFunction(..)))
    }

    /// Whether it holds, by value, a type that Sod knows only by its name or tag.
    pub fn is_opaque(&self) -> bool {
        let mut c = self.c.as_ref();
        while let Some(CType { kind: CKind::Array(element, _), .. }) = c {
            c = Some(element);
        }
        match c.map(|c| &c.kind) {
            Some(CKind::Named(name)) => !predefined_type_names().contains(&&*name.text),
            kind => matches!(kind, Some(CKind::Tagged(..))),
        }
    }

    pub fn form(&self) -> Option<&Form> {
        match &self.spelling {
            Some(Spelling::Rust(rust)) => Some(&rust.form),
            _ => None,
        }
    }

    /// The Rust name of a basic or predefined C type, if it has one.
    pub fn rust_name(c_name: &str) -> Option<&'static str> {
        let c_name = c_name.replace("_least", "");
        ARITHMETIC.iter().find(|(_, c)| *c == c_name).map(|(rust, _)| *rust)
    }

    /// The C type for one of Rust's primitive or `core::ffi` names.
    pub(super) fn c_for(rust_name: &str) -> Option<CType> {
        let (_, c) = ARITHMETIC.iter().find(|(rust, _)| *rust == rust_name)?;
        let is_typedef = c.ends_with("_t") || matches!(*c, "FILE" | "va_list");
        Some(if is_typedef { CType::named(c) } else { CType::basic(c) })
    }

    /// As Rust would write it, unless that depends on the platform.
    pub(super) fn rust_text(&self) -> Option<&str> {
        match self.c.as_ref().and_then(scalar) {
            Some(name) => (!varies(name)).then_some(name),
            None => Some(&self.text),
        }
    }

    /// Whether two types are sure to differ. `languages` says whether C and Rust are involved: alone,
    /// C compares structurally, and Rust leaves all but plain cases to rustc.
    pub(super) fn differs(&self, other: &Type, languages: Languages) -> bool {
        if languages == Languages::Generic {
            let is_certain =
                |ty: &Type| ty.is_void() || ty.rust_text().is_some_and(super::heads::is_known);
            return is_certain(self) && is_certain(other) && self.differs(other, Languages::Rust);
        } else if languages == Languages::Rust
            && let (Some(a), Some(b)) = (self.rust_text(), other.rust_text())
            && super::heads::differ(a, b)
        {
            return true;
        }
        let (Some(a), Some(b)) = (&self.c, &other.c) else {
            return languages != Languages::Rust || self.is_void() != other.is_void();
        };
        match languages {
            Languages::C => a != b,
            Languages::Both => canonical(a) != canonical(b),
            Languages::Rust | Languages::Generic => match (scalar(a), scalar(b)) {
                (Some(x), Some(y)) => {
                    let both_basic =
                        matches!((&a.kind, &b.kind), (CKind::Basic(_), CKind::Basic(_)));
                    x != y && (both_basic || !(varies(x) || varies(y)))
                }
                _ => a.is_void() != b.is_void(),
            },
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Languages {
    C,
    Rust,
    /// Rust, where a name may be a type parameter, and so stand for anything.
    Generic,
    Both,
}

/// The Rust type that a C arithmetic type is on every platform, or else its `core::ffi` name.
fn scalar(c: &CType) -> Option<&'static str> {
    let name = match &c.kind {
        CKind::Basic(name) => name,
        CKind::Named(name) => &name.text,
        _ => return None,
    };
    Some(match Type::rust_name(name)? {
        "c_schar" => "i8",
        "c_uchar" => "u8",
        "c_short" => "i16",
        "c_ushort" => "u16",
        "c_int" => "i32",
        "c_uint" => "u32",
        "c_longlong" => "i64",
        "c_ulonglong" => "u64",
        other => other,
    })
}

fn varies(scalar: &str) -> bool {
    matches!(scalar, "c_char" | "c_long" | "c_ulong" | "wchar_t")
}

/// The same for `int` as for `int32_t`, and for a class whether or not it was known to be one.
fn canonical(c: &CType) -> CType {
    let mut c = c.clone().constant(false);
    c.visit_mut(&mut |part| match (scalar(part), &part.kind) {
        (Some(name), _) => part.kind = CKind::Basic(name.into()),
        (None, CKind::Class(name)) => part.kind = CKind::Named(name.clone()),
        _ => {}
    });
    c
}
