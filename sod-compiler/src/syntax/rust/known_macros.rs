//! The macros whose arguments mean something certain, and that hide no `call_next_method!`.
//!
//! Any other is taken to use all that it is given, any number of times. That can cost a clone.

use crate::syntax::is_word;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arguments {
    /// Expressions, of which this one is a format string. Those after it may have names.
    Format(usize),
    /// Expressions, which may have names.
    Plain,
    /// An expression and a pattern.
    Matches,
    /// A method call whose arguments may have names.
    Send,
    Unevaluated,
    /// With any, it is another macro of that name.
    Absent,
}

pub(super) fn arguments_of(name: &str) -> Option<Arguments> {
    Some(match name {
        "format" | "format_args" | "print" | "println" | "eprint" | "eprintln" | "panic"
        | "todo" | "unimplemented" | "unreachable" => Arguments::Format(0),
        "assert" | "debug_assert" | "write" | "writeln" => Arguments::Format(1),
        "assert_eq" | "assert_ne" | "debug_assert_eq" | "debug_assert_ne" => Arguments::Format(2),
        "vec" | "dbg" | "concat" | "env" | "include_str" => Arguments::Plain,
        "make" | "make_shared" | "try_make" | "try_make_shared" | "decl" => Arguments::Plain,
        "matches" => Arguments::Matches,
        "send" => Arguments::Send,
        "cfg" | "stringify" => Arguments::Unevaluated,
        "line" | "file" => Arguments::Absent,
        _ => return None,
    })
}

/// The names in `{name}`, `{name:?}` and `{:name$}`.
pub(super) fn format_captures(literal: &str) -> Vec<&str> {
    let is_boundary = |c| !is_word(c);
    let mut names = Vec::new();
    for placeholder in literal.split("{{").flat_map(|part| part.split('{').skip(1)) {
        let Some((inside, _)) = placeholder.split_once('}') else { continue };
        let (name, options) = inside.split_once(':').unwrap_or((inside, ""));
        names.push(name.trim());
        names
            .extend(options.rsplit('$').skip(1).filter_map(|text| text.rsplit(is_boundary).next()));
    }
    names.retain(|name| name.starts_with(|c: char| is_word(c) && !c.is_ascii_digit()));
    names
}
