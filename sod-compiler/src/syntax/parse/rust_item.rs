//! Rust's spelling of slots, initargs, messages and methods.

use super::{Cursor, Parsed, Parser};
use crate::syntax::ast::{ItemKind, Param, Receiver, Signature, Spelling, Type, Variable};
use crate::syntax::{CType, Code};
use proc_macro2::Delimiter;

impl Parser<'_> {
    /// The next item, if it is in Rust's spelling.
    pub(super) fn rust_item(&mut self, cursor: &mut Cursor) -> Parsed<Option<ItemKind>> {
        let is_variable =
            |cursor: &Cursor, at| cursor.word(at).is_some() && cursor.is_colon(at + 1);
        let is_function =
            |cursor: &Cursor, at| cursor.is_word(at, "fn") && cursor.word(at + 1).is_some();
        Ok(Some(if is_variable(cursor, 0) {
            ItemKind::Slot(self.rust_variable(cursor)?)
        } else if is_variable(cursor, 1) && cursor.eat_word("initarg") {
            ItemKind::Initarg(self.rust_variable(cursor)?)
        } else if is_function(cursor, 0) {
            self.rust_function(cursor, false)?
        } else if let Some(qualifier) = cursor.word(0).filter(|_| is_function(cursor, 1)) {
            let is_unsafe = qualifier == "unsafe";
            if !is_unsafe {
                self.error(cursor.span(), format!("a message cannot be `{qualifier}`"))
                    .help("move the function to an `impl` block beside the macro");
            }
            cursor.skip(1);
            self.rust_function(cursor, is_unsafe)?
        } else {
            return Ok(None);
        }))
    }

    fn rust_variable(&mut self, cursor: &mut Cursor) -> Parsed<Variable> {
        let name = self.name(cursor, "a name")?;
        cursor.skip(1);
        let ty = self.rust_type(cursor)?;
        let value = self.optional_value(cursor, true)?;
        if cursor.is(0, ",") {
            self.expected(cursor, "`;`").help("unlike a field, a slot ends with `;`");
            cursor.skip(1);
        } else {
            self.semicolon(cursor)?;
        }
        Ok(Variable { name, ty, value, mutable: false })
    }

    fn rust_function(&mut self, cursor: &mut Cursor, is_unsafe: bool) -> Parsed<ItemKind> {
        cursor.skip(1);
        let (mut nick, mut name) = (None, self.name(cursor, "a name")?);
        if cursor.eat(".") {
            nick = Some(std::mem::replace(&mut name, self.name(cursor, "a message's name")?));
        }
        let lifetimes = self.lifetime_parameters(cursor)?;
        let span = cursor.span();
        let mut inside = self.enter(cursor, Delimiter::Parenthesis)?;
        let receiver = Some(self.receiver(&mut inside)?);
        self.parameter_separator(&mut inside, true)?;
        let (params, tail) = self.parameters(&mut inside, Self::rust_parameter)?;
        let result = if cursor.eat("->") {
            self.rust_type(cursor)?
        } else {
            Type {
                spelling: Spelling::C(CType::basic("void")),
                alignments: Vec::new(),
                span: name.span,
            }
        };
        if cursor.is_word(0, "where") {
            let error = self.error(cursor.span(), "a message cannot have a `where` clause");
            return Err(error.help("use one lifetime in place of those that it relates").into());
        }
        let signature = Signature { receiver, lifetimes, is_unsafe, params, tail, result, span };
        self.message_or_method(cursor, nick, name, signature)
    }

    fn lifetime_parameters(&mut self, cursor: &mut Cursor) -> Parsed<Option<Code>> {
        if !cursor.eat("<") {
            return Ok(None);
        }
        let start = cursor.position;
        while !cursor.is(0, ">") {
            if !cursor.eat("'") {
                let error = self.error(
                    cursor.span(),
                    "a message cannot have type parameters, as it has one vtable entry",
                );
                return Err(error
                    .help("take a `&dyn Trait`, or write a generic function in an `impl` block")
                    .into());
            }
            self.name(cursor, "a lifetime")?;
            if cursor.is(0, ":") {
                let error =
                    self.error(cursor.span(), "the lifetimes of a message cannot have bounds");
                return Err(error.help("use one lifetime in place of both").into());
            } else if !cursor.is(0, ">") {
                self.expect(cursor, ",")?;
            }
        }
        let lifetimes = (cursor.position > start).then(|| self.code_since(cursor, start));
        cursor.skip(1);
        Ok(lifetimes)
    }

    fn receiver(&mut self, cursor: &mut Cursor) -> Parsed<Receiver> {
        let start = cursor.span();
        let borrowed = cursor.eat("&");
        let lifetime = if cursor.eat("'") {
            Some(format!("'{}", self.name(cursor, "a lifetime")?))
        } else {
            None
        };
        let mutable = cursor.eat_word("mut");
        let span = cursor.span();
        if lifetime.as_deref() == Some("'static") {
            let error = self.error(start, "a receiver cannot be `'static`");
            return Err(error.help("leave the lifetime out").into());
        } else if borrowed && cursor.eat_word("self") {
            return Ok(Receiver { mutable, lifetime: lifetime.filter(|name| name != "'_"), span });
        }
        let error = self.error(start, "the first parameter must be `&self` or `&mut self`");
        Err(error.help("a function with another receiver, or none, goes in an `impl` block beside the macro").into())
    }

    fn rust_parameter(&mut self, cursor: &mut Cursor) -> Parsed<Param> {
        let mutable = !cursor.is_colon(1) && cursor.eat_word("mut");
        if cursor.word(0).is_none() || !cursor.is_colon(1) {
            let error = self.expected(cursor, "`name: Type`");
            return Err(error
                .help("a parameter needs a plain name or `_`; take it apart in the body")
                .into());
        }
        let name = Some(self.name(cursor, "a name")?);
        cursor.skip(1);
        Ok(Param { name, ty: self.rust_type(cursor)?, mutable })
    }
}
