//! C declaration specifiers.

use super::{Cursor, Parsed, Parser, skip_angle_brackets};
use crate::source::Span;
use crate::syntax::ast::{Form, RustType, Spelling, Type};
use crate::syntax::{CKind, CType, Code, Qualifiers};
use proc_macro2::Delimiter;

#[derive(Clone)]
pub(super) struct Specifiers {
    pub base: CType,
    pub alignments: Vec<Code>,
    pub span: Span,
}

impl Specifiers {
    /// The type of something declared with these specifiers, whose declarator made it `ty`.
    pub fn finish(&self, ty: CType) -> Type {
        let spelling = match ty.kind {
            CKind::Rust(rust) => Spelling::Rust(*rust),
            _ => Spelling::C(ty),
        };
        Type { spelling, alignments: self.alignments.clone(), span: self.span }
    }
}

/// The words that make up arithmetic types, in the order of a normal spelling.
const ARITHMETIC: [&str; 12] = [
    "signed",
    "unsigned",
    "short",
    "long",
    "char",
    "int",
    "float",
    "double",
    "void",
    "_Bool",
    "_Complex",
    "_Imaginary",
];
const STORAGE_CLASSES: [&str; 6] = ["static", "typedef", "inline", "extern", "register", "auto"];

fn synonym(word: &str) -> &str {
    match word {
        "bool" => "_Bool",
        "complex" => "_Complex",
        "imaginary" => "_Imaginary",
        "atomic" => "_Atomic",
        "alignas" => "_Alignas",
        _ => word,
    }
}

impl Parser<'_> {
    pub(super) fn starts_c_keyword(&self, cursor: &Cursor) -> bool {
        const OTHERS: [&str; 8] =
            ["const", "volatile", "restrict", "_Atomic", "_Alignas", "struct", "union", "enum"];
        cursor
            .word(0)
            .map(synonym)
            .is_some_and(|word| ARITHMETIC.contains(&word) || OTHERS.contains(&word))
    }

    pub(super) fn specifiers(&mut self, cursor: &mut Cursor, wanted: &str) -> Parsed<Specifiers> {
        let start = cursor.position;
        let mut qualifiers = Qualifiers::default();
        let (mut words, mut others, mut alignments) = (Vec::new(), Vec::new(), Vec::new());
        loop {
            let word = synonym(cursor.word(0).unwrap_or_default());
            let has_base = !(words.is_empty() && others.is_empty());
            if let Some(index) = ARITHMETIC.iter().position(|known| *known == word) {
                words.push(index);
                cursor.skip(1);
            } else if word == "_Alignas" {
                cursor.skip(1);
                alignments.push(self.fragment(cursor, Delimiter::Parenthesis)?);
            } else if word == "_Atomic" && cursor.is_group(1, Delimiter::Parenthesis) {
                others.push(self.atomic(cursor)?);
            } else if matches!(word, "struct" | "union" | "enum") {
                others.push(self.tagged(cursor)?);
            } else if STORAGE_CLASSES.contains(&word) && !has_base && cursor.word(1).is_some() {
                self.error(cursor.span(), format!("Sod has no storage classes, such as `{word}`"))
                    .help("remove it; a class slot or a `code` stanza can hold shared data");
                cursor.skip(1);
            } else if qualifier(cursor, &mut qualifiers) {
            } else if has_base {
                break;
            } else if self.in_rust() && starts_rust_type(cursor) {
                others.push(CKind::Rust(Box::new(self.rust_specifier(cursor)?)));
            } else if cursor.word(0).is_some() {
                others.push(CKind::Named(self.name(cursor, wanted)?));
            } else {
                return Err(self
                    .expected(cursor, if cursor.position == start { wanted } else { "a type" })
                    .into());
            }
        }
        let span = cursor.span_since(start);
        let kind = match (others.pop(), others.is_empty()) {
            (None, _) => arithmetic(words).map(CKind::Basic),
            (only, true) if words.is_empty() => only,
            _ => None,
        };
        let Some(kind) = kind else {
            let written = self.code_since(cursor, start).text;
            let error = self.error(span, format!("`{written}` is not a type"));
            return Err(error
                .help("give one base type, with a sign or size only where C allows them")
                .into());
        };
        Ok(Specifiers { base: CType { qualifiers, kind }, alignments, span })
    }

    fn atomic(&mut self, cursor: &mut Cursor) -> Parsed<CKind> {
        cursor.skip(1);
        let mut inside = self.enter(cursor, Delimiter::Parenthesis)?;
        let ty = self.nested(inside.span(), |parser| parser.plain_type(&mut inside))?;
        self.finish(&inside, "`)`")?;
        Ok(CKind::Atomic(Box::new(ty.into_c())))
    }

    fn tagged(&mut self, cursor: &mut Cursor) -> Parsed<CKind> {
        let keyword = self.name(cursor, "a keyword")?.text;
        let has_body = |cursor: &Cursor| cursor.is_group(0, Delimiter::Brace);
        let tag = if has_body(cursor) { Default::default() } else { self.name(cursor, "a tag")? };
        if has_body(cursor) {
            self.error(cursor.span(), format!("a `{keyword}` cannot be defined here"))
                .help("define it in `code h: early_user { … }` and name its tag");
            cursor.skip(1);
        }
        Ok(CKind::Tagged(keyword, tag))
    }

    fn rust_specifier(&mut self, cursor: &mut Cursor) -> Parsed<RustType> {
        let start = cursor.position;
        let form = self.form(cursor)?;
        if form == Form::Other && cursor.is(0, "<") {
            skip_angle_brackets(cursor);
        }
        Ok(RustType { code: self.tidied(self.code_since(cursor, start))?, form })
    }
}

impl Type {
    pub(super) fn into_c(self) -> CType {
        match self.spelling {
            Spelling::C(ty) => ty,
            Spelling::Rust(rust) => CKind::Rust(Box::new(rust)).into(),
        }
    }
}

fn starts_rust_type(cursor: &Cursor) -> bool {
    let is_path = cursor.word(0).is_some() && (cursor.is(1, "::") || cursor.is(1, "<"));
    is_path || cursor.is(0, "::") || cursor.is_group(0, Delimiter::None)
}

/// Takes one qualifier, if one is next.
pub(super) fn qualifier(cursor: &mut Cursor, qualifiers: &mut Qualifiers) -> bool {
    let flag = match cursor.word(0).map(synonym) {
        Some("const") => &mut qualifiers.constant,
        Some("volatile") => &mut qualifiers.volatile,
        Some("restrict") => &mut qualifiers.restrict,
        Some("_Atomic") => &mut qualifiers.atomic,
        _ => return false,
    };
    *flag = true;
    cursor.skip(1);
    true
}

/// The shortest spelling of the type made of these indexes into `ARITHMETIC`, if there is one.
fn arithmetic(mut indexes: Vec<usize>) -> Option<String> {
    indexes.sort_unstable();
    let words: Vec<&str> = indexes.iter().map(|&index| ARITHMETIC[index]).collect();
    let (sign, rest) = match words.as_slice() {
        [sign @ ("signed" | "unsigned"), rest @ ..] => (*sign, rest),
        rest => ("", rest),
    };
    let size = rest.strip_suffix(&["int"]).unwrap_or(rest);
    let real =
        rest.strip_suffix(&["_Complex"]).or(rest.strip_suffix(&["_Imaginary"])).unwrap_or(rest);
    match (sign, size, real) {
        ("unsigned", [] | ["short" | "long"] | ["long", "long"], _) => {
            Some([&[sign], size].concat().join(" "))
        }
        (_, [], _) => Some("int".into()),
        (_, ["short" | "long"] | ["long", "long"], _) => Some(size.join(" ")),
        ("", _, ["float" | "double"] | ["long", "double"]) => Some(words.join(" ")),
        _ if matches!((sign, rest), (_, ["char"]) | ("", ["void" | "_Bool"])) => {
            Some(words.join(" "))
        }
        _ => None,
    }
}
